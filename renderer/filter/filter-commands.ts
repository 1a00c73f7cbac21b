import { conditionText, isGapValue, narrowedText } from '../../protocol/filter-text';
import type { Value } from '../../protocol/value';
import { onRows, onSheet, type Handler } from '../commands/handler';
import { ask } from '../engine/connection';
import { readActiveValue } from '../grid/cell-editing';
import { MAX_NAMES } from '../grid/column-names';
import type { Sheet } from '../grid/sheet';
import { host, resultOf } from '../host/host';
import { applyFilter, changeRows } from './apply-filter';
import { distinctValues, goToValue, statistics } from './column-dialogs';
import { showTogether } from './show-together';

type Comparison = Parameters<typeof conditionText>[1];

const hasColumn = ({ active }: Sheet): boolean => active.header !== undefined;
const isObject = ({ view }: Sheet): boolean => view.result === undefined;

/** All its rows are there to be counted. */
function isSettled(sheet: Sheet): boolean {
  return (
    hasColumn(sheet) &&
    sheet.table.rowCount > 0 &&
    (sheet.query.getState().run?.status ?? 'done') === 'done'
  );
}

function narrow(sheet: Sheet, op: Comparison, value: Value): Promise<void> {
  const condition = conditionText(sheet.active.header?.name ?? '', op, value);
  return applyFilter(sheet, narrowedText(sheet.query.getState().where, condition));
}

function byActiveValue(op: Comparison): Handler {
  return onSheet(
    async (sheet) => narrow(sheet, op, (await readActiveValue(sheet)) ?? null),
    ({ active: { cell } }) =>
      cell?.value !== undefined && (op === '==' || op === '!=' || !isGapValue(cell.value)),
  );
}

function sortBy(descending: boolean, isFurtherKey: boolean): Handler {
  const otherKeys = ({ query, active }: Sheet) =>
    query.getState().sort.filter(({ column }) => column !== active.column);
  return onSheet(
    (sheet) => {
      const key = {
        column: sheet.active.column,
        name: sheet.active.header?.name ?? '',
        descending,
      };
      return changeRows(sheet, { sort: [...(isFurtherKey ? otherKeys(sheet) : []), key] });
    },
    (sheet) => hasColumn(sheet) && (!isFurtherKey || otherKeys(sheet).length > 0),
  );
}

async function copyAsPython({
  tab: { document },
  view,
  query,
  state,
  order,
  last,
}: Sheet): Promise<void> {
  const { where, sort } = query.getState();
  const isArranged = state.arrangement !== undefined && last.position < MAX_NAMES;
  const columns = isArranged
    ? order.flatMap(({ start, count }) => Array.from({ length: count }, (_, at) => start + at))
    : undefined;
  await resultOf(
    host.copyText(
      await ask('pythonFor', {
        document,
        view: { ...view, selection: undefined },
        where,
        sort,
        columns,
      }),
    ),
  );
}

export const filterCommands = {
  filter: onRows(({ query }) =>
    query.setState(({ focusRequests }) => ({ focusRequests: focusRequests + 1 })),
  ),
  filterEqual: byActiveValue('=='),
  filterUnequal: byActiveValue('!='),
  filterAtLeast: byActiveValue('>='),
  filterAtMost: byActiveValue('<='),
  filterMissing: onSheet((sheet) => narrow(sheet, '==', null), hasColumn),
  filterPresent: onSheet((sheet) => narrow(sheet, '!=', null), hasColumn),
  clearFilter: onRows(
    (sheet) => applyFilter(sheet, ''),
    ({ query }) => query.getState().where !== '',
  ),
  reapply: onRows(
    (sheet) => changeRows(sheet, { repeats: sheet.query.getState().repeats + 1 }),
    ({ query }) => query.getState().run !== undefined,
  ),

  sortAscending: sortBy(false, false),
  sortDescending: sortBy(true, false),
  thenAscending: sortBy(false, true),
  thenDescending: sortBy(true, true),
  clearSort: onSheet(
    (sheet) => changeRows(sheet, { sort: [] }),
    ({ query }) => query.getState().sort.length > 0,
  ),

  distinctValues: onSheet(distinctValues, isSettled),
  statistics: onSheet(statistics, isSettled),
  goToValue: onSheet(goToValue, isSettled),
  showTogether: onSheet(showTogether, isObject),
  copyAsPython: onSheet(copyAsPython, isObject),
};
