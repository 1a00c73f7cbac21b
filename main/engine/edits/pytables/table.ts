/** A PyTables Table repeats its fields and its length in attributes, and may have indexes beside it. */
import { Fault } from '../../../../protocol/fault';
import { childPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import type { CompoundType, DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { StoredAttribute } from '../../hdf5/source';
import { plainStored } from '../../hdf5/values/elements';
import { newList, type StorageWishes } from '../datasets/storage';
import { rewriteRecords, type RecordPlan } from '../datasets/records';
import type { Splice } from '../datasets/splice';
import { spliceDataset } from '../datasets/splice-dataset';
import { setPython } from './attributes';
import { indexFolderOf } from '../../tables/pytables/indexes';
import { markIndexesDirty } from './upkeep';

/** For each field that keeps its values and its type, the name that it had. */
export type Origins = Map<string, string>;

export function canBeIndexed(type: DataType): boolean {
  return type.class !== 'integer' || type.signed || type.size < 8;
}

export function isFieldName(name: string): boolean {
  return !/^(_[cfgvip]_|__|\.$)|\//.test(name);
}

export function requireFieldName(name: string): void {
  if (isFieldName(name)) return;
  throw new Fault(
    `PyTables allows no column named ${JSON.stringify(name)}: a name has no "/", and starts with no "__" or "_v_"`,
  );
}

export async function isPyTable(dataset: Dataset): Promise<boolean> {
  return (await dataset.textAttribute('CLASS')) === 'TABLE';
}

/** The innermost fields in PyTables' order, by which it numbers their defaults. */
function innermost(type: DataType, top?: string): { top: string; type: DataType }[] {
  const isNested =
    type.class === 'compound' && type.fields.map(({ name }) => name).join() !== 'r,i';
  if (type.class !== 'compound' || (!isNested && top !== undefined))
    return [{ top: top ?? '', type }];
  return type.fields
    .toSorted((a, b) => a.offset - b.offset)
    .flatMap((field) => innermost(field.type, top ?? field.name));
}

async function describeFields(
  transaction: Transaction,
  path: string,
  type: CompoundType,
  defaults: Map<string, (StoredAttribute | undefined)[]>,
): Promise<void> {
  const { writer } = transaction;
  const stale = (await writer.attributeNames(path)).filter((name) =>
    /^FIELD_\d+_(NAME|FILL)$/.test(name),
  );
  await setPython(transaction, path, Object.fromEntries(stale.map((name) => [name, undefined])));
  await setPython(
    transaction,
    path,
    Object.fromEntries(type.fields.map(({ name }, at) => [`FIELD_${at}_NAME`, name])),
  );

  for (const [at, field] of innermost(type).entries()) {
    const own = field.type.class === 'array' ? field.type.base : field.type;
    // As in PyTables, the empty text takes one byte. One as wide as its column may fit no attribute.
    const atom = own.class === 'string' && !own.variable ? { ...own, size: 1 } : own;
    const zero = { shape: [], elements: { ...plainStored(Buffer.alloc(atom.size)), type: atom } };
    const { shape, elements } = defaults.get(field.top)?.shift() ?? zero;
    if (elements.type.class !== 'time')
      await writer.writeAttribute(path, `FIELD_${at}_FILL`, elements.type, shape, elements);
  }
}

/** An index follows its column to a new name, and is dropped with it. One of another type is stale. */
async function carryIndexes(
  transaction: Transaction,
  path: string,
  type: CompoundType,
  origins: Origins,
): Promise<void> {
  const { content, writer } = transaction;
  const folder = indexFolderOf(path);
  if (!(await writer.link(folder))) return;

  for (const name of await writer.memberNames(folder, 'natural')) {
    const [to] = [...origins].find(([, from]) => from === name) ?? [];
    if (to === name) continue;

    const index = childPath(folder, name);
    if (to !== undefined) await writer.change(index, { kind: 'move', to: childPath(folder, to) });
    else if (!type.fields.some((field) => field.name === name && canBeIndexed(field.type)))
      await writer.change(index, { kind: 'unlink' });
    else await markIndexesDirty(transaction, (await content.object(path)) as Dataset, [name]);
  }
}

export async function reshapePyTable(
  transaction: Transaction,
  table: Dataset,
  plan: RecordPlan,
  origins: Origins,
): Promise<void> {
  const { path } = table.place;
  for (const { name } of plan.type.fields) if (origins.get(name) !== name) requireFieldName(name);

  const defaults = new Map<string, (StoredAttribute | undefined)[]>();
  for (const [at, { top }] of innermost(table.type).entries()) {
    const [name] = [...origins].find(([, from]) => from === top) ?? [];
    if (name !== undefined)
      defaults.set(name, [
        ...(defaults.get(name) ?? []),
        await table.storedAttribute(`FIELD_${at}_FILL`),
      ]);
  }

  await rewriteRecords(transaction, table, plan);
  await describeFields(transaction, path, plan.type, defaults);
  await carryIndexes(transaction, path, plan.type, origins);
}

/** After a change of length. */
export async function noteRowCount(
  transaction: Transaction,
  table: Dataset,
  count: number,
): Promise<void> {
  await setPython(transaction, table.place.path, { NROWS: BigInt(count) });
  await markIndexesDirty(transaction, table, []);
}

export async function splicePyTable(
  transaction: Transaction,
  table: Dataset,
  splice: Splice,
): Promise<void> {
  await spliceDataset(transaction, table, splice);
  await noteRowCount(transaction, table, splice.newCount);
}

export async function createPyTable(
  transaction: Transaction,
  path: string,
  type: CompoundType,
  rowCount: number,
  storage: StorageWishes = {},
): Promise<void> {
  for (const { name } of type.fields) requireFieldName(name);

  const dataset = newList(type, rowCount, storage);
  await transaction.writer.change(path, { kind: 'createDataset', ...dataset });
  await setPython(transaction, path, {
    CLASS: 'TABLE',
    TITLE: '',
    VERSION: '2.7',
    NROWS: BigInt(rowCount),
  });
  await describeFields(transaction, path, type, new Map());
}
