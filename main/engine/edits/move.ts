import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName, normalPath, parentPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { existingLink, freeLink } from './objects/places';
import { indexFolderOf } from '../tables/pytables/indexes';

export async function move(
  { path, to }: EditOf<'move'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { writer } = transaction;
  const from = await existingLink(transaction, path);
  const target = await freeLink(transaction, to);

  // The way to the new place may pass the group under another name.
  const moved =
    (await writer.link(from))?.kind === 'hard' ? (await writer.header(from)).address : undefined;
  for (let above = parentPath(target); above !== '/'; above = parentPath(above)) {
    if ((await writer.header(above)).address === moved)
      throw new Fault('a group cannot be moved into itself');
  }

  await writer.change(from, { kind: 'move', to: target });
  if (await writer.link(indexFolderOf(from))) {
    await writer.change(indexFolderOf(from), {
      kind: 'move',
      to: await freeLink(transaction, indexFolderOf(target)),
    });
  }

  const isRename = parentPath(path) === parentPath(to);
  return {
    description: isRename
      ? `Rename ${baseName(path)} to ${baseName(to)}`
      : `Move ${normalPath(path)} to ${normalPath(to)}`,
    paths: [normalPath(to), parentPath(path)],
    movesCells: true,
  };
}
