import { Fault } from '../../../../protocol/fault';
import { baseName, childPath, normalPath, parentPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import type { Group } from '../../hdf5/object';
import { requireOwn } from '../writable';

async function groupAt(transaction: Transaction, path: string): Promise<Group> {
  const object = await transaction.content.object(path);
  if (object.kind !== 'group') throw new Fault(`${object.path} is not a group`);
  requireOwn(object);
  return object;
}

/** The link that a path names, which need not lead anywhere, by a path of hard links to its group. */
export async function existingLink(transaction: Transaction, path: string): Promise<string> {
  if (normalPath(path) === '/') throw new Fault('the root group must stay where it is');

  const link = childPath((await groupAt(transaction, parentPath(path))).place.path, baseName(path));
  if (await transaction.writer.link(link)) return link;
  throw new Fault(`${normalPath(path)} does not exist`, { code: 'notFound' });
}

export async function addGroup({ writer }: Transaction, link: string): Promise<void> {
  await writer.change(link, {
    kind: 'createGroup',
    ordered: await writer.isOrdered(parentPath(link)),
  });
}

/** The same for a link that is about to be made. Missing groups on the way are made too. */
export async function freeLink(transaction: Transaction, path: string): Promise<string> {
  if (path.includes('\0')) throw new Fault('a name cannot hold a NUL character');
  if (normalPath(path) === '/') throw new Fault('a name is needed');

  const parent = parentPath(path);
  const group = await groupAt(transaction, parent).catch(async (error: unknown) => {
    if (Fault.from(error).code !== 'notFound') throw error;
    await addGroup(transaction, await freeLink(transaction, parent));
    return groupAt(transaction, parent);
  });

  const link = childPath(group.place.path, baseName(path));
  if (await transaction.writer.link(link)) throw new Fault(`${normalPath(path)} already exists`);
  return link;
}
