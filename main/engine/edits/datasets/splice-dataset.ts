import type { Span } from '../../../../protocol/view';
import type { Transaction } from '../../document/transaction';
import { rowsAtOnce } from '../../hdf5/blocks';
import { elementCount } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Selection } from '../../hdf5/source';
import { plainStored, type Stored } from '../../hdf5/values/elements';
import { refuseIfRegionsPointAt } from '../../references/repoint';
import { unflatten } from '../../tables/leaves';
import { slices } from '../../tables/spans';
import { requireWritable } from '../writable';
import { draftLike, replaceWith } from './rewrite';
import type { Piece, Splice } from './splice';

function kept(values: Stored, { count, rows, runs }: Piece, rowSize: number): Stored {
  if (count === rows?.count) return values;

  const { bytes } = values;
  let end = 0;
  for (const run of runs) {
    bytes.copyWithin(end, run.start * rowSize, (run.start + run.count) * rowSize);
    end += run.count * rowSize;
  }
  return { ...values, bytes: bytes.subarray(0, end) };
}

/** Moves the rows along `axis`: in place where the dataset can be resized, and else into a new one. */
export async function spliceDataset(
  transaction: Transaction,
  dataset: Dataset,
  splice: Splice,
  axis = 0,
): Promise<void> {
  const { writer, job } = transaction;
  const { oldCount, newCount, first, inserted } = splice;
  requireWritable(dataset);
  if (first < oldCount) await refuseIfRegionsPointAt(transaction, dataset.description.address);

  const { path } = dataset.place;
  const shape = (dataset.shape ?? []).with(axis, newCount);
  const [outer, inner] = [shape.slice(0, axis), shape.slice(axis + 1)];
  const rowSize = elementCount(inner) * dataset.type.size;
  const size = rowsAtOnce(rowSize, dataset.storage.chunks?.[axis]);
  const fill = (await writer.datasetDetails(path)).fillValue ?? plainStored(Buffer.alloc(1));

  const inPlace =
    dataset.storage.chunks !== null && newCount <= (dataset.description.maxShape[axis] ?? Infinity);
  const target = inPlace ? path : await draftLike(transaction, dataset, { shape });
  if (inPlace && inserted > 0) await writer.change(path, { kind: 'resize', shape });

  // Rows that move up in place go last first, so that none is overwritten before it is read.
  function pieces(): Iterable<Piece> {
    const all = splice.pieces(size, { fromFirst: inPlace });
    return inPlace && inserted > 0 ? [...all].reverse() : all;
  }

  for (const { start: lane } of slices(
    { start: 0, count: rowSize === 0 ? 0 : elementCount(outer) },
    1,
  )) {
    const at = ({ start, count }: Span): Selection => ({
      start: [...unflatten(lane, outer), start, ...inner.map(() => 0)],
      count: [...outer.map(() => 1), count, ...inner],
    });

    let done = inPlace ? first : 0;
    for (const piece of pieces()) {
      const values = piece.rows
        ? kept(await dataset.read(at(piece.rows)), piece, rowSize)
        : { ...fill, bytes: Buffer.alloc(piece.count * rowSize, fill.bytes) };
      await writer.write(target, at({ start: piece.to, count: piece.count }), [], values);

      done += piece.count;
      await job.pause(() => ({ done, total: newCount, unit: 'rows' }));
    }
  }

  if (!inPlace) await replaceWith(transaction, dataset, target);
  else if (inserted === 0) await writer.change(path, { kind: 'resize', shape });
}
