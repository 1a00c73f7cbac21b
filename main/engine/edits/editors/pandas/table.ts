import { Fault } from '../../../../../protocol/fault';
import type { Input } from '../../../../../protocol/value';
import type { Transaction } from '../../../document/transaction';
import type { Group } from '../../../hdf5/object';
import { tableOf } from '../../../tables/open-table';
import { textEncoder } from '../../../tables/pandas/text';
import { entryOf } from '../../../tables/pickle/pickled';
import { pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { columnNames } from '../../../tables/table';
import { batches } from '../../columns/new-values';
import { encodeTexts, type Texts } from '../../columns/texts';
import type { Splice } from '../../datasets/splice';
import { setPython } from '../../pytables/attributes';
import { splicePyTable } from '../../pytables/table';
import type { PlannedColumn, TableEditor } from '../editor';
import { surveyText } from './new-text';
import type { PlacedColumn } from './table-blocks';
import { readModel, withEntry, type TableModel } from './table-model';
import { reshapeTable } from './table-reshape';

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
    const encode = textEncoder(model.encoding);
    async function* texts(): AsyncGenerator<Texts> {
      for await (const rows of batches(
        { start: 0, count: table.description.rowCount },
        transaction.job,
      ))
        for (const vector of await table.read(rows, positions)) yield encodeTexts(vector, encode);
    }

    const { nanRep } = await surveyText(texts, model.encoding);
    await setPython(transaction, model.table.place.path, { [`${field.name}_nan_rep`]: nanRep });
    return true;
  }
}
