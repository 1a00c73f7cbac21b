import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { refuseIfRegionsPointAt } from '../references/repoint';
import { rewrite } from './datasets/rewrite';
import { refuseIfOnScales } from './editors/compound';
import { editableTable } from './editors/editor-of';
import { isPyTable, noteRowCount } from './pytables/table';
import { requireWritable } from './writable';

/** Values keep their indices. A dataset that cannot take the shape is written anew. */
export async function resize(
  { path, shape }: EditOf<'resize'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { object: dataset } = await editableTable(transaction, path);
  if (dataset.kind !== 'dataset')
    throw new Fault('it is not a dataset; add or delete rows instead');

  const old = dataset.shape ?? [];
  if (old.length === 0) throw new Fault('a single value has no size to change');
  if (shape.length !== old.length)
    throw new Fault(`the shape needs ${old.length} sizes, one for each dimension`);

  requireWritable(dataset);
  await refuseIfOnScales(dataset);
  if (shape.some((side, axis) => side < (old[axis] ?? 0)))
    await refuseIfRegionsPointAt(transaction, dataset.description.address);

  const isTable = await isPyTable(dataset);
  const fits =
    dataset.storage.chunks &&
    shape.every((side, axis) => side <= (dataset.description.maxShape[axis] ?? side));
  if (fits) await transaction.writer.change(dataset.place.path, { kind: 'resize', shape });
  else await rewrite(transaction, dataset, { shape });

  if (isTable) await noteRowCount(transaction, dataset, shape[0] ?? 0);
  return {
    description: `Resize ${baseName(path)}: ${old.join(' × ')} → ${shape.join(' × ')}`,
    paths: [dataset.path],
  };
}
