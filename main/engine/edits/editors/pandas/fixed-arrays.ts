/** Changes the single arrays that a fixed frame is made of. */
import type { Transaction } from '../../../document/transaction';
import { rowsAtOnce } from '../../../hdf5/blocks';
import { copyParts, type Move } from '../../../hdf5/copy-parts';
import { fixedText, type DataType } from '../../../hdf5/data-type';
import type { Dataset } from '../../../hdf5/dataset';
import { plainStored } from '../../../hdf5/values/elements';
import type { Pickled } from '../../../tables/pickle/pickled';
import { plainValue, pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { slices } from '../../../tables/spans';
import { dtypeOf, parseForm } from '../../columns/form';
import { batches, type NewValues } from '../../columns/new-values';
import { draftLike, draftPath, replaceWith } from '../../datasets/rewrite';
import { positionsOf, type Splice } from '../../datasets/splice';
import { spliceDataset } from '../../datasets/splice-dataset';
import { newArray, type StorageWishes } from '../../datasets/storage';
import { ARRAY, setPython } from '../../pytables/attributes';
import { createObjects, readObjects, writeObjects } from './fixed-objects';
import { storedType } from './stored-type';

export function holdsObjects(dataset: Dataset): boolean {
  return dataset.type.class === 'sequence';
}

export async function createArray(
  transaction: Transaction,
  path: string,
  type: DataType,
  shape: number[],
  storage?: StorageWishes,
): Promise<void> {
  await transaction.writer.change(path, {
    kind: 'createDataset',
    ...newArray(type, shape, storage),
  });
  await setPython(transaction, path, { ...ARRAY, transposed: true });
}

/** pandas stores an empty array as one dummy element. This gives a real one of no rows in its place. */
export async function realArray(transaction: Transaction, dataset: Dataset): Promise<Dataset> {
  const sides = plainValue(await pythonAttribute(dataset, 'shape'));
  if (!Array.isArray(sides)) return dataset;

  const shape = sides.map(Number).reverse();
  const dtype = (await pythonText(dataset, 'value_type')) ?? 'object';
  const { path } = dataset.place;
  const draft = await draftPath(transaction, path);

  if (dtype === 'object') {
    await createObjects(transaction, draft, {
      columns: Array.from({ length: shape[1] ?? 1 }, () => []),
      isFlat: shape.length === 1,
    });
  } else {
    const form = /^(\|S|bytes)/.test(dtype) ? ({ kind: 'text' } as const) : parseForm(dtype);
    await createArray(
      transaction,
      draft,
      form.kind === 'text' ? fixedText(1, 'terminated') : storedType(form),
      shape,
    );
  }

  const outdated = [...(await transaction.writer.attributeNames(draft)), 'shape', 'FLAVOR'];
  if (!/^(datetime|timedelta)/.test(dtype)) outdated.push('value_type');
  const removed = outdated.filter((name) => name !== 'FLAVOR' || dtype === 'object');
  await setPython(transaction, path, Object.fromEntries(removed.map((name) => [name, undefined])));
  await replaceWith(transaction, dataset, draft);
  return (await transaction.content.object(path)) as Dataset;
}

/** The axis of the rows: the last, unless the array was stored transposed. */
async function rowAxis(dataset: Dataset): Promise<number> {
  return (await pythonAttribute(dataset, 'transposed')) ? 0 : (dataset.shape?.length ?? 1) - 1;
}

export async function spliceArray(
  transaction: Transaction,
  stored: Dataset,
  splice: Splice,
): Promise<void> {
  const dataset = await realArray(transaction, stored);
  if (!holdsObjects(dataset))
    return spliceDataset(transaction, dataset, splice, await rowAxis(dataset));

  const block = await readObjects(dataset);
  const pieces = [...splice.pieces(Math.max(1, splice.oldCount))];
  const spliced = (column: Pickled[]): Pickled[] =>
    pieces.flatMap((piece) =>
      Array.from(positionsOf(piece), (at) =>
        piece.rows ? (column[piece.rows.start + at] ?? null) : NaN,
      ),
    );
  await writeObjects(transaction, dataset, { ...block, columns: block.columns.map(spliced) });
}

/** Leaves only these columns in a block. */
export async function keepItems(
  transaction: Transaction,
  stored: Dataset,
  items: number[],
): Promise<void> {
  const { writer, job } = transaction;
  const dataset = await realArray(transaction, stored);
  if (holdsObjects(dataset)) {
    const block = await readObjects(dataset);
    return writeObjects(transaction, dataset, {
      ...block,
      columns: items.map((item) => block.columns[item] ?? []),
    });
  }

  const axis = await rowAxis(dataset);
  const [rows = 0, count = 0] =
    axis === 0 ? (dataset.shape ?? []) : (dataset.shape ?? []).toReversed();
  const { size } = dataset.type;
  const draft = await draftLike(transaction, dataset, {
    shape: axis === 0 ? [rows, items.length] : [items.length, rows],
  });

  for (const span of slices(
    { start: 0, count: rows },
    rowsAtOnce(count * size, dataset.storage.chunks?.[axis]),
  )) {
    const block = (sides: number) => ({
      start: [0, 0].with(axis, span.start),
      count: [sides, sides].with(axis, span.count),
    });
    const unit = axis === 0 ? size : size * span.count;
    const { bytes: old } = await dataset.read(block(count));
    const bytes = Buffer.alloc(span.count * items.length * size);

    copyParts(
      { bytes: old, size: count * unit },
      { bytes, size: items.length * unit },
      items.map((item, at): Move => [item * unit, at * unit, unit]),
    );
    await writer.write(draft, block(items.length), [], plainStored(bytes));
    await job.pause(() => ({ done: span.start, total: rows, unit: 'rows' }));
  }
  await replaceWith(transaction, dataset, draft);
}

/** A block of one new column. A series has it `isFlat`. */
export async function createBlock(
  transaction: Transaction,
  path: string,
  values: NewValues,
  isFlat: boolean,
  storage?: StorageWishes,
): Promise<void> {
  const { form, count } = values;
  if (form.kind === 'text') {
    const column: Pickled[] = [];
    for await (const { values: texts, missing } of values.vectors()) {
      for (let row = 0; row < texts.length; row++)
        column.push(missing?.[row] ? NaN : (texts[row] as string));
    }
    return createObjects(transaction, path, { columns: [column], isFlat });
  }

  const [type, inner] = [storedType(form), isFlat ? [] : [1]];
  await createArray(transaction, path, type, [count, ...inner], storage);
  if ('unit' in form) {
    // Older pandas knows only nanoseconds, and by this name.
    await setPython(transaction, path, {
      value_type: dtypeOf(form).replace('[ns]', ''),
      tz: form.kind === 'time' ? form.zone : undefined,
    });
  }

  for await (const rows of batches({ start: 0, count }, transaction.job)) {
    const selection = { start: [rows.start, ...inner.map(() => 0)], count: [rows.count, ...inner] };
    await transaction.writer.write(path, selection, [], await values.packed(type, rows));
  }
}
