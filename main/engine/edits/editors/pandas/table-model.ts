/** How the columns of a pandas table lie in the fields of its records. */
import { Fault } from '../../../../../protocol/fault';
import type { DataType, Field } from '../../../hdf5/data-type';
import type { Dataset } from '../../../hdf5/dataset';
import type { Group } from '../../../hdf5/object';
import { entryOf, is, itemsOf, type Pickled } from '../../../tables/pickle/pickled';
import { pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { nameOf } from './labels';

/** The attributes of the table that describe one field, after its name and `_`. */
export const NOTES = ['dtype', 'meta', 'nan_rep'] as const;

/** A field: the index, one data column, or a block of columns that have one type. */
export interface Block {
  /** Missing for one that is yet to be made. */
  field?: Field;
  /** Of one column. */
  type: DataType;
  isData: boolean;
  notes: Partial<Record<(typeof NOTES)[number], Pickled | undefined>>;
  /** Its entry in the group's `info`: zone, frequency, order of categories. */
  info: Pickled | undefined;
}

export interface StoredColumn {
  label: Pickled;
  block: Block;
  item: number;
}

export interface TableModel {
  table: Dataset;
  info: Pickled | undefined;
  index: Block & { field: Field };
  /** In the frame's order, which has the levels of a MultiIndex among the columns. */
  columns: StoredColumn[];
  /** The columns by their position in the Table; `undefined` is the index. */
  shown: (StoredColumn | undefined)[];
  levels: Pickled[];
  /** The axis that the columns lie along. */
  axis: Pickled;
  encoding: string | undefined;
  /** Whether each field has a stand-in for missing text of its own, as since pandas 3.1. */
  ownNanReps: boolean;
}

export async function readModel(group: Group): Promise<TableModel> {
  const listed = async (name: string): Promise<Pickled[]> =>
    itemsOf(await pythonAttribute(group, name)) ?? [];
  const table = await group.dataset('table');
  const info = await pythonAttribute(group, 'info');
  const dataColumns = (await listed('data_columns')).map(nameOf);

  async function blockOf(name: string): Promise<TableModel['index']> {
    const field =
      table.type.class === 'compound'
        ? table.type.fields.find((one) => one.name === name)
        : undefined;
    if (!field) throw new Fault(`${table.path} has no field ${JSON.stringify(name)}`);

    const notes: Block['notes'] = {};
    for (const note of NOTES) notes[note] = await pythonAttribute(table, `${name}_${note}`);
    const type = field.type.class === 'array' ? field.type.base : field.type;
    return { field, type, isData: dataColumns.includes(name), notes, info: entryOf(info, name) };
  }

  const stored: StoredColumn[] = [];
  for (const name of (await listed('values_cols')).map(nameOf)) {
    const [block, labels] = [
      await blockOf(name),
      itemsOf(await pythonAttribute(table, `${name}_kind`)),
    ];
    if (!labels)
      throw new Fault(
        'it is in the format of pandas 0.10.0; read it with pandas and write it again',
      );
    stored.push(...labels.map((label, item) => ({ label, block, item })));
  }

  const [axis = 1n, order] = itemsOf((await listed('non_index_axes'))[0]) ?? [];
  const take = (from: StoredColumn[], label: Pickled): StoredColumn[] => {
    const at = from.findIndex((column) => nameOf(column.label) === nameOf(label));
    return at < 0 ? [] : from.splice(at, 1);
  };
  const columns = [...(itemsOf(order) ?? []).flatMap((label) => take(stored, label)), ...stored];

  const levels = await listed('levels');
  const rest = [...columns];
  const first = levels.length > 0 ? levels.flatMap((label) => take(rest, label)) : [undefined];
  const index = await blockOf(nameOf(itemsOf((await listed('index_cols'))[0])?.[1]));

  const encoding = await pythonText(group, 'encoding');
  const ownNanReps = Boolean(await pythonAttribute(group, 'data_col_nan_rep'));
  return {
    table,
    info,
    index,
    columns,
    shown: [...first, ...rest],
    levels,
    axis,
    encoding,
    ownNanReps,
  };
}

/** A dict with one entry set, or with `undefined`, removed. */
export function withEntry(
  dict: Pickled | undefined,
  key: Pickled,
  value: Pickled | undefined,
): Pickled {
  const entries = is('dict', dict) ? dict.entries.filter(([other]) => other !== key) : [];
  return { kind: 'dict', entries: value === undefined ? entries : [...entries, [key, value]] };
}
