/** The flags by which `cat` and `export` choose rows and columns. */

import type { Command } from 'commander';

import type { SortKey } from '../../protocol/query-requests';
import type { Span } from '../../protocol/view';
import type { Hdf5Object } from '../engine/hdf5/object';
import type { Job } from '../engine/jobs/job';
import { checkedFilter } from '../engine/query/filter';
import type { Node } from '../engine/query/parse';
import { sideBySide } from '../engine/query/queries';
import { Selection } from '../engine/query/selection';
import { SlicedTable, type SliceRequest } from '../engine/query/sliced-table';
import { Database } from '../engine/query/sql/database';
import { offersColumns } from '../engine/tables/group-columns';
import { columnNamed, layoutOf } from '../engine/tables/open-table';
import { clip } from '../engine/tables/spans';
import { warningsOf, type Table } from '../engine/tables/table';
import { outsideStorageOption, wholeNumber, type OpenFlags } from './open';
import type { Terminal } from './terminal';

export interface RowFlags extends OpenFlags {
  raw?: boolean;
  slice?: string;
  where?: string;
  sort?: string[];
  with?: string[];
  columns?: string[];
  start?: number;
  stop?: number;
}

export interface Opened {
  object: Hdf5Object;
  sliced: SlicedTable;
  /** With the columns of the tables that share its rows. */
  table: Table;
  /** Whether there is a filter, a sort or another table, for which `chosenRows` has the columns. */
  selects: boolean;
}

export interface ChosenRows {
  conditions: Node[];
  keys: SortKey[];
  columns: number[] | undefined;
  range: Span;
}

/** A comma inside brackets belongs to a name such as `m[0,1]`. */
export function columnList(list: string): string[] {
  return list.split(/,(?![\d,]*\])/);
}

export function addRowFlags(command: Command): Command {
  return command
    .option('--raw', 'take the stored values, with no layout applied')
    .option('--slice <slice>', 'a part of an array, such as 0,10:20,:')
    .option('--columns <a,b>', 'these columns, in this order', columnList)
    .option('--start <n>', 'the first row, from 0', wholeNumber)
    .option('--stop <n>', 'the row to stop before', wholeNumber)
    .option('--where <filter>', "the rows that match, such as 'angle > 90 & marking == fan'")
    .option(
      '--sort <column[:desc]>',
      'sort by this; repeat it, or use commas, for more keys',
      (text, earlier: string[] = []) => [...earlier, ...columnList(text)],
    )
    .option(
      '--with <path>',
      'add the columns of a table that shares its rows; can be repeated',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .addOption(outsideStorageOption());
}

/** Naming a group with no layout is asking for its datasets as columns. */
async function modeFor(object: Hdf5Object, flags: RowFlags): Promise<SliceRequest['mode']> {
  if (
    object.kind === 'group' &&
    (flags.raw || !(await layoutOf(object))) &&
    (await offersColumns(object))
  ) {
    return 'columns';
  }
  return flags.raw ? 'raw' : 'auto';
}

/** Under a pandas table the stored values are its one dataset, which is what `--raw` means there. */
async function storedObject(object: Hdf5Object): Promise<Hdf5Object> {
  if (object.kind !== 'group' || !(await layoutOf(object))) return object;

  const table = await object.optionalMember('table');
  return table?.kind === 'dataset' ? table : object;
}

export async function openRows(
  named: Hdf5Object,
  flags: RowFlags,
  terminal: Terminal,
): Promise<Opened> {
  const object = flags.raw ? await storedObject(named) : named;
  const selects = (flags.where ?? flags.sort ?? flags.with) !== undefined;
  const request = {
    mode: await modeFor(object, flags),
    slice: flags.slice,
    columns: selects ? undefined : flags.columns,
  };
  const sliced = await SlicedTable.of(object, request);

  const { layoutError } = sliced.table.description;
  if (layoutError) terminal.say(`warning: ${layoutError}; these are the stored values`);
  const table = await sideBySide(object.content, object.path, sliced.table, flags.with);
  for (const warning of await warningsOf(table)) terminal.say(`warning: ${warning}`);
  return { object, sliced, table, selects };
}

function sortKey(table: Table, text: string): SortKey {
  const [, shorter, way] = /^(.*):(asc|desc)$/s.exec(text) ?? [];
  const name = shorter === undefined || table.findColumns(text).length > 0 ? text : shorter;
  const isIndex =
    name === 'index' && table.description.indexColumns > 0 && table.findColumns(name).length === 0;
  return {
    column: isIndex ? 0 : columnNamed(table, name),
    descending: name !== text && way === 'desc',
  };
}

/** As in pandas' `select`, `start` and `stop` count the table's rows, before the filter. */
export async function chosenRows(
  { table, sliced: { part } }: Opened,
  flags: RowFlags,
): Promise<ChosenRows> {
  const { conditions, columns } = await checkedFilter(table, flags.where);
  const { start = 0, stop = Infinity } = flags;
  const inPart = clip({ start, count: stop - start }, part.rows.count);
  return {
    conditions,
    keys: (flags.sort ?? []).map((text) => sortKey(table, text)),
    columns: flags.columns?.map((name) => columnNamed(table, name)) ?? columns ?? part.columns,
    range: { start: part.rows.start + inPart.start, count: inPart.count },
  };
}

export async function withSelection<T>(
  table: Table,
  { conditions, keys, range }: ChosenRows,
  job: Job,
  work: (selection: Selection) => Promise<T>,
): Promise<T> {
  const [selection, database] = [
    new Selection(table.description.rowCount, conditions, keys, range),
    new Database(),
  ];
  try {
    await selection.fill(table, database, job);
    return await work(selection);
  } finally {
    selection.close();
    await database.close();
  }
}
