import { isDeepStrictEqual } from 'node:util';
import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import { packedCompound, type DataType } from '../../../hdf5/data-type';
import type { Group } from '../../../hdf5/object';
import type { Pickled } from '../../../tables/pickle/pickled';
import { list, tuple } from '../../../tables/pickle/write';
import { pythonText } from '../../../tables/pytables/attributes';
import type { RecordPlan } from '../../datasets/records';
import { setPython } from '../../pytables/attributes';
import { reshapePyTable, type Origins } from '../../pytables/table';
import { widened } from '../compound';
import type { PlannedColumn } from '../editor';
import { labelFor } from './labels';
import { newColumn, placeBlocks, type PlacedBlock, type PlacedColumn } from './table-blocks';
import { NOTES, withEntry, type Block, type TableModel } from './table-model';

function widen(block: Block, width: number): void {
  block.type = widened(block.type, width);
  block.notes.dtype &&= `bytes${8 * width}`;
}

function fieldType({ block: { type, isData }, columns: { length } }: PlacedBlock): DataType {
  return isData ? type : { class: 'array', size: length * type.size, base: type, shape: [length] };
}

/** With `readIndex`, the index gets new values. */
export function planRecord(
  index: TableModel['index'],
  blocks: PlacedBlock[],
  readIndex?: PlacedColumn['read'],
): { record: RecordPlan; origins: Origins } {
  const all = [
    {
      name: index.field.name,
      block: { ...index, isData: true },
      columns: [{ label: null, block: index, item: 0, read: readIndex }],
    },
    ...blocks,
  ];
  const type = packedCompound(
    all.map((placed) => ({ name: placed.name, type: fieldType(placed) })),
  );
  const record: RecordPlan = { type, moves: [], parts: [] };
  const origins: Origins = new Map();

  type.fields.forEach((field, at) => {
    const { block, columns } = all[at] as PlacedBlock;
    const old = block.field;
    if (old && isDeepStrictEqual(old.type, field.type)) origins.set(field.name, old.name);

    columns.forEach(({ item, read }, position) => {
      const offset = field.offset + position * block.type.size;
      const size = old?.type.class === 'array' ? old.type.base.size : (old?.type.size ?? 0);
      if (read) record.parts.push({ offset, type: block.type, read });
      else record.moves.push([(old?.offset ?? 0) + item * size, offset, size]);
    });
  });
  return { record, origins };
}

/** Categories are a series of their own, in a group that is named for their field. */
async function carryCategories(
  { writer }: Transaction,
  group: string,
  blocks: PlacedBlock[],
  index: string,
): Promise<void> {
  const folder = childPath(group, 'meta');
  if (!(await writer.link(folder))) return;

  const moves: [string, string][] = [];
  for (const name of await writer.memberNames(folder, 'natural')) {
    const to = name === index ? name : blocks.find(({ block }) => block.field?.name === name)?.name;
    const [path, aside] = [childPath(folder, name), childPath(folder, `${name}.moving`)];
    if (to === name) continue;

    await writer.change(path, to === undefined ? { kind: 'unlink' } : { kind: 'move', to: aside });
    if (to !== undefined) moves.push([aside, childPath(folder, to)]);
  }
  for (const [from, to] of moves) await writer.change(from, { kind: 'move', to });
}

/** Writes all that pandas says of the columns in attributes. `columns` are in the frame's order. */
export async function describeColumns(
  transaction: Transaction,
  group: string,
  model: Pick<TableModel, 'info' | 'axis'>,
  columns: PlacedColumn[],
  blocks: PlacedBlock[],
  stale: string[],
): Promise<void> {
  const notes = new Map<string, Pickled | undefined>();
  let { info } = model;
  for (const name of stale) {
    for (const note of [...NOTES, 'kind']) notes.set(`${name}_${note}`, undefined);
    info = withEntry(info, name, undefined);
  }

  for (const { name, block, columns: members } of blocks) {
    for (const note of NOTES) notes.set(`${name}_${note}`, block.notes[note]);
    notes.set(`${name}_kind`, list(members.map(({ label }) => label)));
    info = withEntry(info, name, block.info);
  }

  await setPython(transaction, childPath(group, 'table'), Object.fromEntries(notes));
  await setPython(transaction, group, {
    info,
    values_cols: list(blocks.map(({ name }) => name)),
    data_columns: list(blocks.filter(({ block }) => block.isData).map(({ name }) => name)),
    non_index_axes: list([tuple(model.axis, list(columns.map(({ label }) => label)))]),
  });
}

/** Python 2 stored these as bytes, with which pandas on Python 3 can read no text. */
async function restateAsText(transaction: Transaction, group: Group): Promise<void> {
  for (const name of ['encoding', 'nan_rep']) {
    const text = await pythonText(group, name);
    if (text !== undefined) await setPython(transaction, group.place.path, { [name]: text });
  }
}

export async function reshapeTable(
  transaction: Transaction,
  group: Group,
  model: TableModel,
  plan: PlannedColumn[],
  names: string[],
): Promise<void> {
  const { table, index, shown } = model;
  const { path } = group.place;
  const labels = model.columns.map(({ label }) => label);
  const stale = [...new Set(model.columns.map(({ block }) => block.field?.name ?? ''))];
  const surroundings = { ...model, nanRep: (await pythonText(group, 'nan_rep')) ?? 'nan' };

  const kept = plan.flatMap(({ from = -1, values }) => (values ? [] : (shown[from] ?? [])));
  const columns: PlacedColumn[] = [];
  for (const { name, from = -1, values, width } of plan) {
    const old = shown[from];
    const isRenamed = name !== names[from];
    if (width) widen(old?.block ?? index, width);

    if (from === 0 && !old) {
      if (isRenamed)
        model.info = withEntry(
          model.info,
          index.field.name,
          withEntry(index.info, 'index_name', name),
        );
      continue;
    }
    const label = old && !isRenamed ? old.label : labelFor(name, labels);
    if (values)
      columns.push(await newColumn(label, values, old?.block.isData ?? false, kept, surroundings));
    else if (old) columns.push({ ...old, label });
  }

  const blocks = placeBlocks(columns);
  const { record, origins } = planRecord(index, blocks);
  const isSame =
    isDeepStrictEqual(record.type, table.type) &&
    record.parts.length === 0 &&
    record.moves.every(([from, to]) => from === to);
  if (!isSame) await reshapePyTable(transaction, table, record, origins);

  await describeColumns(transaction, path, model, columns, blocks, stale);
  await carryCategories(transaction, path, blocks, index.field.name);
  if (plan.some(({ values }) => values?.form.kind === 'text'))
    await restateAsText(transaction, group);
  if (model.levels.length > 0) {
    await setPython(transaction, path, {
      levels: list(columns.slice(0, model.levels.length).map(({ label }) => label)),
    });
  }
}
