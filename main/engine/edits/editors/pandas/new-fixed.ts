import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import { integerType } from '../../../hdf5/data-type';
import { plainStored } from '../../../hdf5/values/elements';
import { blankLike } from '../../../tables/arrays/pick';
import type { Pickled } from '../../../tables/pickle/pickled';
import { batches, heldValues, rowNumbers } from '../../columns/new-values';
import type { StorageWishes } from '../../datasets/storage';
import { GROUP, setPython } from '../../pytables/attributes';
import type { NewColumn, NewTable } from '../editor';
import { createArray, createBlock } from './fixed-arrays';
import { finishFrame } from './fixed-reshape';
import { compareLabels } from './labels';
import { newIndex } from './new-index';

type Label = string | number | bigint;

async function writeIndex(
  transaction: Transaction,
  path: string,
  level: NewColumn,
  storage?: StorageWishes,
): Promise<void> {
  const { name, kind, zone, type, read } = await newIndex(level);
  const { count } = level.values;

  await createArray(transaction, path, type, [count], storage);
  await setPython(transaction, path, { kind, name, tz: zone });
  for await (const rows of batches({ start: 0, count }, transaction.job))
    await transaction.writer.write(
      path,
      { start: [rows.start], count: [rows.count] },
      [],
      await read(rows),
    );
}

/** A level of a MultiIndex is its distinct values, and for each row the position among them. */
async function writeLevel(
  transaction: Transaction,
  group: string,
  number: number,
  { name, values }: NewColumn,
  storage?: StorageWishes,
): Promise<void> {
  const { job, writer } = transaction;
  const seen = new Set<Label>();
  let like: Parameters<typeof blankLike>[0] = [];
  for await (const vector of values.vectors()) {
    like = vector.values;
    for (let row = 0; row < like.length; row++)
      if (!vector.missing?.[row] && !Number.isNaN(like[row])) seen.add(like[row] as Label);
  }

  const sorted = [...seen].sort(compareLabels);
  const distinct = heldValues(
    values.form,
    { values: Object.assign(blankLike(like, sorted.length), sorted) },
    job,
  );
  const level = childPath(group, `axis1_level${number}`);
  await writeIndex(transaction, level, { name, values: distinct });
  await setPython(transaction, level, { name, [`axis1_name${name}`]: name });

  const codeOf = new Map<unknown, number>(sorted.map((label, code) => [label, code]));
  const path = childPath(group, `axis1_label${number}`);
  await createArray(transaction, path, integerType(4, true), [values.count], storage);
  for await (const rows of batches({ start: 0, count: values.count }, job)) {
    const { values: labels, missing } = await values.read(rows);
    const codes = new Int32Array(rows.count).map((_, row) =>
      missing?.[row] ? -1 : (codeOf.get(labels[row]) ?? -1),
    );
    await writer.write(
      path,
      { start: [rows.start], count: [rows.count] },
      [],
      plainStored(Buffer.from(codes.buffer)),
    );
  }
}

export async function createFixedFrame(
  transaction: Transaction,
  path: string,
  { columns, index, rowCount, storage }: NewTable,
): Promise<void> {
  const isMulti = index.length > 1;
  const axis = { name: null, encoding: 'UTF-8' };
  await transaction.writer.change(path, { kind: 'createGroup', ordered: false });
  await setPython(transaction, path, {
    ...GROUP,
    pandas_type: 'frame',
    pandas_version: '0.15.2',
    ndim: 2n,
    axis1_variety: isMulti ? 'multi' : 'regular',
    axis1_nlevels: isMulti ? BigInt(index.length) : undefined,
    encoding: axis.encoding,
    errors: 'strict',
  });

  const [only = { name: 'index', values: rowNumbers(rowCount, transaction.job) }] = index;
  if (!isMulti) await writeIndex(transaction, childPath(path, 'axis1'), only, storage);
  else
    for (const [number, level] of index.entries())
      await writeLevel(transaction, path, number, level, storage);

  const blocks: [string, Pickled[]][] = [];
  for (const { name, values } of columns) {
    const block = childPath(path, `block${blocks.length}_values`);
    await createBlock(transaction, block, values, false, storage);
    blocks.push([block, [name]]);
  }
  await finishFrame(
    transaction,
    path,
    blocks,
    columns.map(({ name }) => name),
    axis,
  );
}
