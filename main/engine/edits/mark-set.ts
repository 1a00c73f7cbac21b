import { randomUUID } from 'node:crypto';
import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import type { EditableTable } from './editors/editor-of';
import { setPython } from './pytables/attributes';
import { requireEqualLengths, SET_MARK, SET_VERSION, tablesSharingRows } from './rows/row-sets';
import { requireOwn } from './writable';

/** Sets that any of the tables are already in are joined. */
export async function markSet(edit: EditOf<'markSet'>, transaction: Transaction): Promise<Outcome> {
  const tables = new Map<string, EditableTable>();
  for (const path of [edit.path, ...edit.with]) {
    for (const table of await tablesSharingRows(transaction, path))
      tables.set(table.object.identity, table);
  }
  if (tables.size < 2) throw new Fault('a set needs two tables or more');
  requireEqualLengths([...tables.values()]);

  const objects = [...tables.values()].map(({ object }) => object);
  const mark = SET_VERSION + randomUUID();
  for (const { place } of objects) await setPython(transaction, place.path, { [SET_MARK]: mark });

  const paths = objects.map(({ path }) => path);
  return { description: `Mark as a set: ${paths.join(', ')}`, paths };
}

export async function unmarkSet(
  { path }: EditOf<'unmarkSet'>,
  transaction: Transaction,
): Promise<Outcome> {
  const object = await transaction.content.object(path);
  requireOwn(object);
  if (!(await object.attributeNames()).includes(SET_MARK)) throw new Fault('it is in no set');

  await setPython(transaction, object.place.path, { [SET_MARK]: undefined });
  return { description: `Take ${object.path} out of its set`, paths: [object.path] };
}
