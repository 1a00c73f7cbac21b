import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName, normalPath, parentPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { parseType, typeLabel } from '../hdf5/type-name';
import { encodeAll } from '../hdf5/values/encode';
import { plainDataset, withStorage } from './datasets/storage';
import { freeLink } from './objects/places';

export async function createDataset(
  edit: EditOf<'createDataset'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { path, shape, maxShape = shape } = edit;
  const type = parseType(edit.type);
  if (
    maxShape.length !== shape.length ||
    shape.some((side, axis) => side > (maxShape[axis] ?? side))
  ) {
    throw new Fault('"maxShape" needs a size for each dimension, none below that of "shape"');
  }

  const { writer } = transaction;
  const link = await freeLink(transaction, path);
  const fill = edit.fill === undefined ? undefined : encodeAll(type, [], edit.fill);
  const base = {
    ...plainDataset(type, shape),
    maxShape,
    fill,
    ordered: await writer.isOrdered(parentPath(link)),
  };

  await writer.change(link, { kind: 'createDataset', ...withStorage(base, type, edit, true) });
  return {
    description: `Add dataset ${baseName(path)}: ${[typeLabel(type), shape.join(' × ')].join(' ').trim()}`,
    paths: [normalPath(path)],
  };
}
