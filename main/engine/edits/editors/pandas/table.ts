import type { Vector } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { childPath } from '../../../../../protocol/path';
import type { Input } from '../../../../../protocol/value';
import type { Transaction } from '../../../document/transaction';
import { INT64 } from '../../../hdf5/data-type';
import type { Group } from '../../../hdf5/object';
import { tableOf } from '../../../tables/open-table';
import { entryOf } from '../../../tables/pickle/pickled';
import { dict, list, tuple } from '../../../tables/pickle/write';
import { pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { columnNames } from '../../../tables/table';
import { batches } from '../../columns/new-values';
import { writeRecords } from '../../datasets/records';
import type { Splice } from '../../datasets/splice';
import { GROUP, setPython } from '../../pytables/attributes';
import { canBeIndexed, createPyTable, splicePyTable } from '../../pytables/table';
import type { NewTable, PlannedColumn, TableEditor } from '../editor';
import { surveyText } from './new-text';
import { indexKind } from './stored-type';
import { newColumn, placeBlocks, type PlacedColumn } from './table-blocks';
import { readModel, withEntry, type TableModel } from './table-model';
import { describeColumns, planRecord, reshapeTable } from './table-reshape';

export class PandasTableEditor implements TableEditor {
  readonly hasGaps = true;

  constructor(
    private readonly transaction: Transaction,
    private readonly group: Group,
  ) {}

  async spliceRows(splice: Splice): Promise<void> {
    const model = await readModel(this.group);
    await splicePyTable(this.transaction, model.table, splice);
    await this.dropFrequency(model);
  }

  async reshape(plan: PlannedColumn[]): Promise<void> {
    const { transaction, group } = this;
    const names = columnNames(await tableOf(group));
    if (
      plan.length !== names.length &&
      (await group.textAttribute('pandas_type')) === 'series_table'
    ) {
      throw new Fault('a series has exactly one column');
    }
    await reshapeTable(transaction, group, await readModel(group), plan, names);
  }

  async admit(position: number, value: Input): Promise<boolean> {
    const model = await readModel(this.group);
    const column = model.shown[position];
    if (!column && (await this.dropFrequency(model))) return true;
    return (
      value === null &&
      this.chooseNanRep(
        model,
        column?.block ?? model.index,
        !column || position < model.levels.length,
      )
    );
  }

  /** Times that were changed may no longer be evenly spaced. Periods need their frequency. */
  private async dropFrequency({ table, index, info }: TableModel): Promise<boolean> {
    const { name } = index.field;
    if (!entryOf(index.info, 'freq') || (await pythonText(table, `${name}_kind`)) === 'integer')
      return false;

    await setPython(this.transaction, this.group.place.path, {
      info: withEntry(info, name, withEntry(index.info, 'freq', null)),
    });
    return true;
  }

  /** Since pandas 3.1, a field of text has no stand-in for a missing value until it needs one. */
  private async chooseNanRep(
    model: TableModel,
    { field, type, notes }: PlacedColumn['block'],
    isIndex: boolean,
  ): Promise<boolean> {
    const { transaction, group } = this;
    const isOwn =
      model.ownNanReps ||
      (isIndex && (notes.nan_rep === '' || (await pythonAttribute(group, 'mi_level_nan_rep'))));
    if (!field || type.class !== 'string' || notes.nan_rep || !isOwn) return false;

    const table = await tableOf(group);
    const positions = [...model.shown.keys()].filter(
      (at) => (model.shown[at]?.block ?? model.index).field === field,
    );
    async function* vectors(): AsyncGenerator<Vector> {
      for await (const rows of batches(
        { start: 0, count: table.description.rowCount },
        transaction.job,
      ))
        yield* await table.read(rows, positions);
    }

    const { nanRep } = await surveyText(vectors(), model.encoding);
    await setPython(transaction, model.table.place.path, { [`${field.name}_nan_rep`]: nanRep });
    return true;
  }
}

/** In the way that every pandas since 0.15 reads. */
export async function createPandasTable(
  transaction: Transaction,
  path: string,
  { columns: plan, index: labels, rowCount }: NewTable,
): Promise<void> {
  const index = {
    field: { name: 'index', offset: 0, type: INT64 },
    type: INT64,
    isData: true,
    notes: {},
    info: undefined,
  };
  const surroundings = { columns: [], index, encoding: 'UTF-8', ownNanReps: false, nanRep: 'nan' };

  const columns: PlacedColumn[] = [];
  for (const { name, values } of plan) {
    // pandas indexes every data column when it appends.
    const isData = !('type' in values.form) || canBeIndexed(values.form.type);
    columns.push(await newColumn(name, values, isData, columns, surroundings));
  }
  const blocks = placeBlocks(columns);

  const table = childPath(path, 'table');
  await transaction.writer.change(path, { kind: 'createGroup', ordered: false });
  const record = planRecord(index, blocks, (rows) => labels.packed(INT64, rows)).record;
  await createPyTable(transaction, table, record.type, rowCount);
  await writeRecords(transaction, table, record, rowCount);
  await setPython(transaction, table, { index_kind: indexKind(labels) });
  await setPython(transaction, path, {
    ...GROUP,
    pandas_type: 'frame_table',
    pandas_version: '0.15.2',
    table_type: 'appendable_frame',
    index_cols: list([tuple(0n, 'index')]),
    levels: 1n,
    nan_rep: 'nan',
    encoding: 'UTF-8',
    errors: 'strict',
  });

  const info = dict([
    [
      1n,
      dict([
        ['names', list([null])],
        ['type', 'Index'],
      ]),
    ],
    ['index', dict([])],
  ]);
  await describeColumns(transaction, path, { info, axis: 1n }, columns, blocks, []);
}
