import { Fault } from '../../protocol/fault';
import type { queryRequests } from '../../protocol/query-requests';
import { readsView, type Handlers } from './handler';
import { distinct, type ColumnRows } from './query/column/distinct';
import { findValue } from './query/column/find-value';
import { statistics } from './query/column/statistics';
import { checkedFilter } from './query/filter';
import { pythonFor } from './query/python/python-for';
import type { Shown } from './query/queries';
import { Selection } from './query/selection';
import { feedsOf } from './query/sql/relation';
import { runSql } from './query/sql/run-sql';
import { tableNamed } from './query/sql/table-names';
import { withFiles } from './query/sql/with-files';
import { filterWords, sqlWords } from './query/vocabulary';

const MOST_LISTED_ROWS = 1_000_000;

function columnRows({ table, kept }: Shown, position: number): ColumnRows {
  if (kept && !kept.selection.isComplete) throw new Fault('the filter has not run to its end');
  if (position >= table.description.columnCount) throw new Fault(`there is no column ${position}`);
  return { table, position, only: kept?.selection.matches };
}

export const queryHandlers: Handlers<keyof typeof queryRequests> = {
  checkFilter: readsView(async ({ table }, { where }) => ({
    columns: (await checkedFilter(table, where)).columns,
  })),

  select: readsView(async ({ table }, { document, id, where, sort }, { job, moment, queries }) => {
    const { conditions } = await checkedFilter(table, where);
    job.signal?.throwIfAborted();

    const selection = new Selection(table.description.rowCount, conditions, sort);
    const { revision, rowsRevision } = moment;
    queries.keep(id, {
      document,
      selection,
      where: conditions.length > 0 ? where : '',
      revision,
      rowsRevision,
    });
    await selection.fill(table, queries.forColumns, job);
    return { rowCount: selection.length, decoded: selection.decoded };
  }),

  rowsForEdit: readsView(async ({ kept }, { view, rows, listed }, { moment }) => {
    if (!kept) throw new Fault('the view has no selection');
    const { selection, where, revision } = kept;

    // After an edit, the filter may match other rows than those that are shown.
    const isFilter =
      where !== '' && selection.isComplete && revision === moment.revision && !view.with?.length;
    if (isFilter && !listed && rows.start === 0 && rows.count === selection.length)
      return { where };
    if (rows.count <= MOST_LISTED_ROWS) return { at: [...(await selection.rows(rows))] };
    throw new Fault(
      'one edit can take a million of the shown rows, or all that a filter has just found',
    );
  }),

  distinct: readsView(async (shown, { column }, { job, queries }) => {
    const { total, values } = await distinct(columnRows(shown, column), queries.forColumns, job);
    return { total, values };
  }),
  statistics: readsView((shown, { column }, { job, queries }) =>
    statistics(columnRows(shown, column), queries.forColumns, job),
  ),
  findValue: readsView(async (shown, { column, text, seek }, { job }) => {
    const row = await findValue(columnRows(shown, column), text, seek, job);
    return { row: (await shown.kept?.selection.positionOf(row, job)) ?? row };
  }),
  findRow: readsView(async ({ kept }, { row }, { job }) => ({
    row: (await kept?.selection.positionOf(row, job)) ?? row,
  })),
  pythonFor: readsView(({ table }, params, { moment }) => pythonFor(moment, table, params)),

  runSql: ({ document, id, sql }, job, workspace) =>
    withFiles(workspace.startingWith(document), async (files, confirm) => {
      const { queries } = workspace;
      const { result, warnings } = await runSql(queries.forUsers, files, sql, job);
      queries.keep(id, { document, result });
      try {
        workspace.get(document);
        confirm();
      } catch (error) {
        queries.release(id);
        throw error;
      }
      return { rowCount: result.description.rowCount, warnings };
    }),
  checkSql: ({ document, sql }, job, workspace) =>
    withFiles(workspace.startingWith(document), async (files) => {
      const { result } = await runSql(workspace.queries.forUsers, files, sql, job, { dry: true });
      result.close();
      return result.columns;
    }),
  sqlColumns: ({ document, table }, _, workspace) =>
    withFiles(workspace.startingWith(document), async (files) =>
      feedsOf(await tableNamed(files, table)).map(({ name, wire, type = wire }) => ({
        word: name,
        kind: 'column',
        detail: type,
      })),
    ),
  vocabulary: ({ language }, job, { queries }) =>
    language === 'sql' ? sqlWords(queries.forUsers, job) : Promise.resolve(filterWords()),

  release({ id }, _, { queries }) {
    queries.release(id);
    return Promise.resolve(null);
  },
};
