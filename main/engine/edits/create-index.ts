import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import type { Dataset } from '../hdf5/dataset';
import { Grid } from '../hdf5/grid';
import { columnOf, indexesOf, indexFolderOf, recordsOf } from '../tables/pytables/indexes';
import { buildIndex, fieldNamed, requireIndexable } from './pytables/build-index';
import { requireOwn } from './writable';

async function indexedTable({ content }: Transaction, path: string): Promise<Dataset> {
  const table = await recordsOf(await content.object(path));
  if (!table)
    throw new Fault('only a PyTables Table, or a pandas frame in table format, has indexes');
  requireOwn(table);
  return table;
}

export async function createIndex(
  { path, columns, kind = 'medium' }: EditOf<'createIndex'>,
  transaction: Transaction,
): Promise<Outcome> {
  const table = await indexedTable(transaction, path);
  const leaves = [...new Set(columns.map((name) => fieldNamed(table.type, name)))];
  leaves.forEach(requireIndexable);

  const grid = await Grid.of(table);
  for (const leaf of leaves) await buildIndex(transaction, grid, leaf, kind);
  return { description: `Index ${columns.join(', ')}`, paths: [normalPath(path)] };
}

export async function dropIndex(
  { path, columns }: EditOf<'dropIndex'>,
  transaction: Transaction,
): Promise<Outcome> {
  const table = await indexedTable(transaction, path);
  const all = await indexesOf(table);
  const named = columns?.map((name) => {
    const index = all.find((one) => columnOf(one) === name || one.field.join('/') === name);
    if (!index) throw new Fault(`the column ${JSON.stringify(name)} has no index`);
    return index;
  });
  if (all.length === 0) throw new Fault('it has no indexes');

  const dropped = [...new Set(named ?? all)];
  for (const { group } of dropped) requireOwn(group);
  const links =
    dropped.length === all.length
      ? [indexFolderOf(table.place.path)]
      : dropped.map(({ group }) => group.place.path);
  for (const link of links) await transaction.writer.change(link, { kind: 'unlink' });
  return {
    description: `Drop the index of ${dropped.map(columnOf).join(', ')}`,
    paths: [normalPath(path)],
  };
}
