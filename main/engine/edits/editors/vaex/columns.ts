/** Makes and changes single columns. In version 1 a column is a dataset, and in version 2 a group. */
import type { Vector } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { childPath } from '../../../../../protocol/path';
import type { Span } from '../../../../../protocol/view';
import type { Transaction } from '../../../document/transaction';
import { BOOLEAN, INT64 } from '../../../hdf5/data-type';
import type { Group, Hdf5Object } from '../../../hdf5/object';
import { readSpan } from '../../../tables/arrays/logical-array';
import { pick } from '../../../tables/arrays/pick';
import { groupValues } from '../../../tables/vaex/values';
import { dtypeOf, formOfType, typeOfForm } from '../../columns/form';
import { batches, heldValues, NewValues, ROWS_A_BATCH, rowsFrom } from '../../columns/new-values';
import { pack } from '../../columns/pack';
import { encodeTexts } from '../../columns/texts';
import { draftPath, replaceWith } from '../../datasets/rewrite';
import { positionsOf, type Splice } from '../../datasets/splice';
import { spliceDataset } from '../../datasets/splice-dataset';
import type { StorageWishes } from '../../datasets/storage';
import type { NewCategories } from '../editor';
import { Appender, setText, writeBitmap, writeStrings } from './streams';

/** Every value is written, since vaex cannot map a dataset that has no place in the file yet. */
export async function addMask(
  transaction: Transaction,
  column: string,
  rows: number,
): Promise<void> {
  const mask = await Appender.create(transaction, childPath(column, 'mask'), BOOLEAN, rows);
  for await (const { count } of batches({ start: 0, count: rows }, transaction.job))
    await mask.append(Buffer.alloc(count));
}

export async function createColumn(
  transaction: Transaction,
  path: string,
  values: NewValues,
  version: 1 | 2,
  storage?: StorageWishes,
): Promise<void> {
  const { writer, job } = transaction;
  const { form, count } = values;
  if (version === 2) await writer.change(path, { kind: 'createGroup', ordered: false });
  if (form.kind === 'time' && form.zone) throw new Fault('a vaex table has no time zones');

  if (form.kind === 'text') {
    if (version === 1)
      throw new Fault('this table is in the first format of vaex, which has no columns of text');
    return writeStrings(transaction, path, count, () => values.allTexts(), storage);
  }

  const type = 'type' in form ? form.type : form.kind === 'boolean' ? BOOLEAN : INT64;
  const dataPath = version === 2 ? childPath(path, 'data') : path;
  const data = await Appender.create(transaction, dataPath, type, count, storage);
  if ('unit' in form) await setText(transaction, dataPath, 'dtype', dtypeOf(form));

  let hasMask = false;
  for await (const rows of batches({ start: 0, count }, job)) {
    if (version === 1) {
      await data.append((await values.packed(type, rows)).bytes);
      continue;
    }

    const vector = await values.read(rows);
    await data.append(pack(type, vector, rowsFrom(rows.start)).bytes);
    if ('unit' in form || !vector.missing?.includes(1)) continue;

    if (!hasMask) await addMask(transaction, path, count);
    hasMask = true;
    await writer.write(
      childPath(path, 'mask'),
      { start: [rows.start], count: [rows.count] },
      [],
      pack(BOOLEAN, { values: vector.missing }, String),
    );
  }
}

/** vaex takes no gap among the codes, so a gap is one more entry of the dictionary. */
export async function createCodedColumn(
  transaction: Transaction,
  path: string,
  { labels, type, codes, hasGaps }: NewCategories,
  count: number,
  storage?: StorageWishes,
): Promise<void> {
  const { writer, job } = transaction;
  await writer.change(path, { kind: 'createGroup', ordered: false });
  await setText(transaction, path, 'type', 'dictionary_encoded');

  const entries = hasGaps ? [...labels, null] : labels;
  const read = async (rows: Span): Promise<Vector> => ({
    values: ((await codes(rows)).values as Int32Array).map((code) =>
      code < 0 ? labels.length : code,
    ),
  });

  const form = formOfType(type);
  const indices = new NewValues(form, { type: typeOfForm(form), read }, count, job);
  await createColumn(transaction, childPath(path, 'indices'), indices, 2, storage);
  await createColumn(
    transaction,
    childPath(path, 'dictionary'),
    heldValues({ kind: 'text' }, { values: entries }, job),
    2,
  );
}

/** The strings of a column become these. The column keeps its attributes, links and references. */
export async function replaceStrings(
  transaction: Transaction,
  column: Group,
  rows: number,
  vectors: () => AsyncIterable<Vector>,
): Promise<void> {
  const draft = await draftPath(transaction, column.place.path);
  await transaction.writer.change(draft, { kind: 'createGroup', ordered: false });
  await writeStrings(transaction, draft, rows, async function* () {
    for await (const vector of vectors()) yield encodeTexts(vector);
  });
  await replaceWith(transaction, column, draft);
}

export async function spliceColumn(
  transaction: Transaction,
  column: Hdf5Object,
  splice: Splice,
): Promise<void> {
  if (column.kind === 'dataset') return spliceDataset(transaction, column, splice);

  const type = await column.textAttribute('type');
  if (column.kind !== 'group' || type === 'csr_matrix')
    throw new Fault(`the rows of ${column.path}, a sparse matrix, cannot be changed`);
  if (type === 'dictionary_encoded')
    return spliceColumn(transaction, await column.group('indices'), splice);

  const old = await groupValues(column);
  async function* vectors(): AsyncGenerator<Vector> {
    for (const piece of splice.pieces(ROWS_A_BATCH)) {
      const { rows, count, to } = piece;
      yield rows
        ? pick(await readSpan(old, rows.start, rows.count), positionsOf(piece))
        : { values: new Array<string>(count).fill('') };
      await transaction.job.pause(() => ({ done: to, total: splice.newCount, unit: 'rows' }));
    }
  }
  if (await column.link('indices'))
    return replaceStrings(transaction, column, splice.newCount, vectors);

  if (await column.link('null_bitmap')) {
    const draft = await draftPath(transaction, childPath(column.place.path, 'data'));
    await writeBitmap(transaction, draft, splice.newCount, vectors());
    await replaceWith(transaction, await column.dataset('null_bitmap'), draft);
  }
  for (const name of ['data', 'mask']) {
    if (await column.link(name))
      await spliceDataset(transaction, await column.dataset(name), splice);
  }
}
