import { Fault } from '../../../protocol/fault';
import type { View } from '../../../protocol/view';
import type { Content } from '../hdf5/content';
import type { Hdf5Object } from '../hdf5/object';
import { ArrayTable } from './array-table';
import { axisNames } from './dimension-scales';
import { MAX_MEMBERS, openGroupColumns } from './group-columns';
import { LAYOUTS } from './layouts';
import type { Layout, Table } from './table';

/** An object lives no longer than its content, so neither does its table. */
const lastOpened = new WeakMap<Hdf5Object, { key: string; table: Promise<Table> }>();

/** An object whose attributes cannot be read has no layout, and shows as it is stored. */
export async function layoutOf(object: Hdf5Object): Promise<Layout | undefined> {
  for (const layout of LAYOUTS) {
    if (await layout.recognises(object).catch(() => false)) return layout;
  }
  return undefined;
}

async function openRaw(object: Hdf5Object, { plane }: Omit<View, 'path'>): Promise<ArrayTable> {
  if (object.kind !== 'dataset') {
    const kind = object.kind === 'group' ? 'a group' : 'a named type';
    const isLarge = object.kind === 'group' && object.description.members > MAX_MEMBERS;
    const more = isLarge ? `, and more than ${MAX_MEMBERS} members are too many for a table` : '';
    throw new Fault(`${object.path} is ${kind}, which has no values of its own${more}`);
  }
  return new ArrayTable(object, plane, await axisNames(object));
}

async function open(object: Hdf5Object, view: Omit<View, 'path'>): Promise<Table> {
  if (view.mode === 'columns') return openGroupColumns(object);

  const layout = view.mode === 'auto' ? await layoutOf(object) : undefined;
  if (!layout) return openRaw(object, view);

  try {
    return await layout.open(object, view.plane);
  } catch (error) {
    const fault = Fault.from(error).at(`${object.path} cannot be shown as ${layout.name}`);
    if (object.kind !== 'dataset') throw fault;

    const raw = await openRaw(object, view);
    raw.description.layoutError = fault.message;
    return raw;
  }
}

export function tableOf(
  object: Hdf5Object,
  view: Omit<View, 'path'> = { mode: 'auto' },
): Promise<Table> {
  const key = JSON.stringify([view.mode, view.plane]);
  let last = lastOpened.get(object);
  if (last?.key !== key) lastOpened.set(object, (last = { key, table: open(object, view) }));
  return last.table;
}

export async function openTable(content: Content, view: View): Promise<Table> {
  return tableOf(await content.object(view.path), view);
}

/** The position of the one column with this name. */
export function columnNamed(table: Table, name: string): number {
  const [position, another] = table.findColumns(name);
  if (another !== undefined) throw new Fault(`several columns are named ${JSON.stringify(name)}`);
  if (position !== undefined) return position;

  const { columnCount } = table.description;
  const some = Array.from({ length: Math.min(columnCount, 20) }, (_, at) => table.column(at).name);
  const list = `${some.join(', ')}${columnCount > some.length ? ', …' : ''}`;
  throw new Fault(`there is no column ${JSON.stringify(name)}; the columns are ${list}`);
}
