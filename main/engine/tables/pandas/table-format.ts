/**
 * `format="table"`: one PyTables table, whose fields are the index, the data columns, and blocks
 * of further columns. A MultiIndex is stored as data columns; a Panel has an index field an axis.
 */
import { Fault } from '../../../../protocol/fault';
import type { Value } from '../../../../protocol/value';
import type { Dataset } from '../../hdf5/dataset';
import type { Group } from '../../hdf5/object';
import { coded } from '../arrays/coded';
import type { FrameColumn } from '../arrays/frame';
import { decoded, uniform, type LogicalArray } from '../arrays/logical-array';
import { RecordParts } from '../arrays/raw-array';
import { entryOf, itemsOf, type Pickled } from '../pickle/pickled';
import { plainValue, pythonAttribute, pythonText } from '../pytables/attributes';
import { inOrder, labelText } from './labels';
import { pandasValues } from './values';

export interface Frame {
  index: FrameColumn[];
  columns: FrameColumn[];
}

function listOf(value: Value | undefined): Value[] {
  return Array.isArray(value) ? value : [];
}

class StoredTable {
  private readonly records: RecordParts;

  constructor(
    private readonly group: Group,
    private readonly table: Dataset,
    /** Zones, frequencies and the index's name, by field. */
    private readonly info: Pickled | undefined,
    private readonly levels: string[],
  ) {
    this.records = new RecordParts(table);
  }

  indexColumn(field: string): FrameColumn {
    const name = plainValue(this.noted(field, 'index_name'));
    return {
      name: name === null ? field : labelText(name),
      open: async () => {
        const marked = await pythonText(this.table, `${field}_nan_rep`);
        const dtype = await pythonText(this.table, `${field}_kind`);
        return this.values(field, 0, dtype, (marked ?? 'nan') || undefined);
      },
    };
  }

  async blockColumns(field: string): Promise<FrameColumn[]> {
    // pandas 0.10.0 named a block's attributes without the word "block".
    const names = await this.table.attributeNames();
    const prefix = names.includes(`${field}_kind`) ? field : field.replace('_block_', '_');

    const labels = plainValue(await pythonAttribute(this.table, `${prefix}_kind`));
    if (!Array.isArray(labels))
      throw new Fault(`the names of the columns in ${field} cannot be read`);

    const dtype = await pythonText(this.table, `${prefix}_dtype`);
    const nanRep = await this.nanRep(field);
    return labels.map((label, item) => ({
      name: labelText(label),
      open: () => this.values(field, item, dtype, nanRep),
    }));
  }

  private noted(field: string, key: string): Pickled | undefined {
    return entryOf(entryOf(this.info, field), key);
  }

  /** Since pandas 3.1 each field may have its own, chosen so that it is none of its values. */
  private async nanRep(field: string): Promise<string | undefined> {
    const { group, table, levels } = this;
    const isOwn =
      (await pythonAttribute(group, 'data_col_nan_rep')) ||
      (levels.includes(field) && (await pythonAttribute(group, 'mi_level_nan_rep')));
    return isOwn
      ? pythonText(table, `${field}_nan_rep`)
      : ((await pythonText(group, 'nan_rep')) ?? 'nan');
  }

  private async values(
    field: string,
    item: number,
    dtype: string | undefined,
    nanRep: string | undefined,
  ): Promise<LogicalArray> {
    const raw = this.records.field(field, item);
    if ((await pythonText(this.table, `${field}_meta`)) === 'category') {
      const isOrdered = plainValue(this.noted(field, 'ordered')) === true;
      return coded(decoded(raw), await this.categories(field), { missingCode: -1, isOrdered });
    }

    const encoding = await pythonText(this.group, 'encoding');
    const [zone, frequency] = ['tz', 'freq'].map((key) => this.noted(field, key));
    return pandasValues(raw, { dtype, nanRep, encoding, zone, frequency });
  }

  /** They are a series of their own, which is left out where there are none. */
  private async categories(field: string): Promise<LogicalArray> {
    const series = await this.group.optionalMember(`meta/${field}/meta`);
    if (series?.kind !== 'group') return uniform([0], { type: { kind: 'text' }, label: 'text' });
    if (series.identity === this.group.identity)
      throw new Fault('it is its own list of categories');

    const [column] = (await tableFrame(series)).columns;
    if (!column) throw new Fault(`${series.path} holds no categories`);
    return column.open();
  }
}

export async function tableFrame(group: Group): Promise<Frame> {
  const attribute = async (name: string): Promise<Value> =>
    plainValue(await pythonAttribute(group, name));
  const indexFields = itemsOf(await pythonAttribute(group, 'index_cols'));
  if (!indexFields) throw new Fault('it has no index_cols attribute, as in pandas before 0.10');

  const levels = listOf(await attribute('levels')).map(labelText);
  const info = await pythonAttribute(group, 'info');
  const stored = new StoredTable(group, await group.dataset('table'), info, levels);

  const blocks: FrameColumn[] = [];
  for (const field of listOf(await attribute('values_cols'))) {
    blocks.push(...(await stored.blockColumns(labelText(field))));
  }

  const [, order] = listOf(listOf(await attribute('non_index_axes'))[0]);
  const columns = inOrder(listOf(order).map(labelText), blocks);
  const isLevel = ({ name }: FrameColumn): boolean => levels.includes(name);
  if (levels.length > 0) {
    return {
      index: inOrder(levels, columns.filter(isLevel)),
      columns: columns.filter((column) => !isLevel(column)),
    };
  }

  const fields = indexFields.map((pair) => labelText(plainValue(itemsOf(pair)?.[1])));
  return { index: fields.map((field) => stored.indexColumn(field)), columns };
}
