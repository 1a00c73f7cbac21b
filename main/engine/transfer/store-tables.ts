/** Staged rows as a new table, or as several that share their rows. */
import type { TableLayout } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import { MOST_QUERYABLE, type ImportOptions } from '../../../protocol/transfer';
import type { Transaction } from '../document/transaction';
import { createIndex } from '../edits/create-index';
import { compressor, type StorageWishes } from '../edits/datasets/storage';
import type { NewColumn } from '../edits/editors/editor';
import { newTable } from '../edits/editors/new-table';
import { markSet } from '../edits/mark-set';
import { adapt, LAYOUT_ABILITIES } from './adapt';
import type { Warn } from './importer';
import { columnCalled, distinctNames, listText, type Heading } from './rows';
import type { Stage } from './stage';

export type TableWishes = Pick<
  ImportOptions,
  'index' | 'queryable' | 'indexed' | 'widths' | 'compression' | 'split' | 'types'
>;

export function storageFor(compression: string | undefined): StorageWishes {
  if (compression === undefined || compressor(compression).length === 0) return {};
  return { compression, shuffle: !/^blosc/i.test(compression) };
}

export function requireColumns(
  names: string[],
  { index = [], queryable = [], indexed = [], widths = [], types = [], split = [] }: TableWishes,
): void {
  const named = [
    ...index,
    ...queryable,
    ...indexed,
    ...[...widths, ...types].map(({ column }) => column),
    ...split.flatMap(({ columns }) => columns),
  ];
  const unknown = named.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Fault(`there is no ${columnCalled(unknown)}; the columns are ${listText(names)}`);
}

/** A column that is called `index` is the index, where it can be. */
export function usualIndex(columns: (Heading & { hasGaps?: boolean })[]): string[] {
  const { form, hasGaps } = columns.find(({ name }) => name === 'index') ?? {};
  const suits =
    form?.kind === 'integer'
      ? form.type.signed || form.type.size < 8
      : form?.kind === 'time' || form?.kind === 'text';
  return suits && !hasGaps && columns.length > 1 ? ['index'] : [];
}

/** The columns of each table. The first takes all that no other does. */
export function partsOf(
  path: string,
  names: string[],
  { split = [], index = [] }: TableWishes,
): { path: string; columns: string[] }[] {
  const taken = split.flatMap(({ columns }) => columns);
  const twice = taken.find((name, at) => taken.indexOf(name) !== at || index.includes(name));
  if (twice !== undefined)
    throw new Fault(
      `the ${columnCalled(twice)} cannot go to a table of its own: it is in two, or is the index`,
    );

  const rest = names.filter((name) => !taken.includes(name) && !index.includes(name));
  if (rest.length === 0) throw new Fault(`no column is left for ${normalPath(path)}`);
  return [{ path, columns: rest }, ...split];
}

function requireSuited(layout: TableLayout, { queryable, indexed }: TableWishes): void {
  if (layout !== 'pandas' && (queryable?.length || indexed?.length))
    throw new Fault('only a pandas table has columns that are queryable or indexed');
}

/** Gives the paths of the tables. */
export async function storeTables(
  transaction: Transaction,
  path: string,
  layout: TableLayout,
  stage: Stage,
  wishes: TableWishes,
  warn: Warn,
): Promise<string[]> {
  const { rowCount, columns: staged } = stage;
  const names = staged.map(({ name }) => name);
  if (names.length === 0) throw new Fault('there are no columns');
  requireColumns(names, wishes);
  requireSuited(layout, wishes);

  const isPandas = layout.startsWith('pandas');
  const index = isPandas ? (wishes.index ?? usualIndex(staged)) : [];
  const { indexed = [], queryable = names.length > MOST_QUERYABLE ? [] : names } = wishes;
  const fitting = { abilities: LAYOUT_ABILITIES[layout], rowCount, job: transaction.job, warn };

  const renamed = distinctNames([...names, 'index_']).at(-1) ?? '';
  const fitted = new Map<string, NewColumn>();
  for (const column of staged) {
    const { name } = column;
    const isTaken = isPandas && name === 'index' && (index.length !== 1 || index[0] !== name);
    if (isTaken)
      warn(
        `The column "index" is named ${JSON.stringify(renamed)}, since pandas keeps that name for the index.`,
      );

    const width = wishes.widths?.findLast((one) => one.column === name)?.width;
    const isQueryable = queryable.includes(name) || indexed.includes(name);
    fitted.set(name, {
      ...(await adapt(column, fitting, width)),
      isQueryable,
      ...(isTaken && { name: renamed }),
    });
  }

  const named = (list: string[]): NewColumn[] => list.flatMap((name) => fitted.get(name) ?? []);
  const parts = partsOf(path, names, { ...wishes, index });
  for (const part of parts) {
    const table = {
      rowCount,
      index: named(index),
      columns: named(part.columns),
      storage: storageFor(wishes.compression),
    };
    await newTable(transaction, part.path, layout, table);

    const own = indexed.filter((name) => part.columns.includes(name) || index.includes(name));
    const columns = named(own).map(({ name }, at) =>
      index.length === 1 && own[at] === index[0] ? 'index' : name,
    );
    if (columns.length > 0)
      await createIndex({ op: 'createIndex', path: part.path, columns }, transaction);
  }

  const [, ...others] = parts.map((part) => normalPath(part.path));
  if (others.length > 0) await markSet({ op: 'markSet', path, with: others }, transaction);
  return [normalPath(path), ...others];
}
