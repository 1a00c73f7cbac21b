/** Makes a table in the way that every pandas since 0.15 reads. */
import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import { dict, list, tuple } from '../../../tables/pickle/write';
import { dtypeOf } from '../../columns/form';
import { heldValues, rowNumbers } from '../../columns/new-values';
import { pack } from '../../columns/pack';
import type { Texts } from '../../columns/texts';
import { writeRecords } from '../../datasets/records';
import { GROUP, setPython } from '../../pytables/attributes';
import { canBeIndexed, createPyTable, isFieldName } from '../../pytables/table';
import type { NewCategories, NewColumn, NewTable } from '../editor';
import { newIndex } from './new-index';
import { surveyText } from './new-text';
import { newColumn, placeBlocks, type PlacedColumn, type Surroundings } from './table-blocks';
import { withEntry } from './table-model';
import { describeColumns, planRecord } from './table-reshape';

async function* textsOf(columns: NewColumn[]): AsyncGenerator<Texts> {
  for (const { values } of columns)
    if (values.form.kind === 'text') yield* values.allTexts('UTF-8');
}

function codedColumn(label: string, { type, codes, isOrdered }: NewCategories): PlacedColumn {
  const notes = { dtype: dtypeOf({ kind: 'integer', type }), meta: 'category' };
  return {
    label,
    item: 0,
    block: { type, isData: true, notes, info: dict([['ordered', isOrdered]]) },
    read: async (rows) => pack(type, await codes(rows), String),
  };
}

/** They are a series of their own, in a group that is named for their field. */
async function writeCategories(
  transaction: Transaction,
  table: string,
  name: string,
  labels: string[],
): Promise<void> {
  const folder = childPath(table, 'meta');
  for (const group of [folder, childPath(folder, name)]) {
    if (await transaction.writer.link(group)) continue;
    await transaction.writer.change(group, { kind: 'createGroup', ordered: false });
    await setPython(transaction, group, GROUP);
  }

  const path = childPath(childPath(folder, name), 'meta');
  const values = heldValues({ kind: 'text' }, { values: labels }, transaction.job);
  await createPandasTable(transaction, path, {
    rowCount: labels.length,
    index: [],
    columns: [{ name: 'values', values }],
  });
  await setPython(transaction, path, {
    pandas_type: 'series_table',
    table_type: 'appendable_series',
  });
}

/** The levels of a MultiIndex are columns, beside an index that counts the rows. */
export async function createPandasTable(
  transaction: Transaction,
  path: string,
  frame: NewTable,
): Promise<void> {
  const { rowCount } = frame;
  const levels = frame.index.length > 1 ? frame.index : [];
  const counting = { name: 'index', values: rowNumbers(rowCount, transaction.job) };
  const labels = await newIndex((levels.length === 0 && frame.index[0]) || counting);

  const plan = [...levels.map((level) => ({ ...level, isQueryable: true })), ...frame.columns];
  const { nanRep } = await surveyText(() => textsOf(plan), 'UTF-8');
  const { type } = labels;
  const index = {
    field: { name: 'index', offset: 0, type },
    type,
    isData: true,
    notes: {},
    info: undefined,
  };
  const surroundings: Surroundings = {
    columns: [],
    index,
    encoding: 'UTF-8',
    ownNanReps: false,
    nanRep,
  };

  const columns: PlacedColumn[] = [];
  for (const { name, values, categories, isQueryable = true } of plan) {
    // pandas indexes every data column when it appends.
    const suits = isFieldName(name) && (!('type' in values.form) || canBeIndexed(values.form.type));
    columns.push(
      categories && suits
        ? codedColumn(name, categories)
        : await newColumn(name, values, isQueryable && suits, columns, surroundings),
    );
  }
  const blocks = placeBlocks(columns);

  const table = childPath(path, 'table');
  await transaction.writer.change(path, { kind: 'createGroup', ordered: false });
  const { record } = planRecord(index, blocks, labels.read);
  await createPyTable(transaction, table, record.type, rowCount, frame.storage);
  await writeRecords(transaction, table, record, rowCount);
  await setPython(transaction, table, { index_kind: labels.kind });
  await setPython(transaction, path, {
    ...GROUP,
    pandas_type: 'frame_table',
    pandas_version: '0.15.2',
    table_type: levels.length > 0 ? 'appendable_multiframe' : 'appendable_frame',
    index_cols: list([tuple(0n, 'index')]),
    levels: levels.length > 0 ? list(levels.map(({ name }) => name)) : 1n,
    nan_rep: nanRep,
    encoding: 'UTF-8',
    errors: 'strict',
  });

  const ofIndex = withEntry(
    withEntry(undefined, 'index_name', labels.name ?? undefined),
    'tz',
    labels.zone,
  );
  const ofColumns = dict([
    ['names', list([null])],
    ['type', 'Index'],
  ]);
  const info = dict([
    [1n, ofColumns],
    ['index', ofIndex],
  ]);
  await describeColumns(transaction, path, { info, axis: 1n }, columns, blocks, []);

  for (const { name, categories } of plan)
    if (categories && isFieldName(name))
      await writeCategories(transaction, path, name, categories.labels);
}
