import { Fault } from '../../protocol/fault';
import { displayName, parentPath } from '../../protocol/path';
import { counted } from '../../protocol/quantities';
import { MAX_PAGE_ENTRIES } from '../../protocol/requests';
import type { Input } from '../../protocol/value';
import { prompt, showForm } from '../dialogs/dialogs';
import { TextField } from '../dialogs/fields';
import { ask } from '../engine/connection';
import { selectedRows } from '../grid/selection';
import type { Sheet } from '../grid/sheet';
import { wholeNumber } from '../text/whole-number';
import { applyEdit } from './apply-edit';
import { FILTER_HINT } from './choices';
import { chosenRows } from './chosen-rows';

const MAX_NEW_ROWS = 100_000;

/** Rows of the grid are rows of the object only while they run along its first axis. */
export function showsOwnRows({ view, table }: Sheet): boolean {
  return (
    view.mode !== 'columns' && (table.axes?.length ?? 1) <= 2 && (view.plane?.rowAxis ?? 0) === 0
  );
}

function blankRows(count: number): Map<string, Input>[] {
  if (count > MAX_NEW_ROWS)
    throw new Fault(`At most ${counted(MAX_NEW_ROWS, 'row')} can be added at a time`);
  return Array.from({ length: count }, () => new Map<string, Input>());
}

/** The row may be one that the grid has yet to learn of, so it is not held to the grid's size. */
function pointAt({ store, selection }: Sheet, row: number): void {
  const spot = { ...selection.anchor, row };
  store.setState({ selection: { anchor: spot, head: spot }, follow: 'anchor' });
}

export async function insertRows(sheet: Sheet): Promise<void> {
  const { document, path } = sheet.tab;
  const { start, count } = selectedRows(sheet.selection);
  await applyEdit(document, { op: 'insertRows', path, row: start, rows: blankRows(count) });
}

export function appendRows(sheet: Sheet): Promise<void> {
  const { document, path } = sheet.tab;
  return prompt({
    title: `Append rows to ${displayName(path)}`,
    label: 'Number of rows',
    hint: 'Pasting a block that reaches past the last row also adds rows.',
    initial: '1',
    action: 'Append',
    document,
    async submit(text) {
      await applyEdit(document, {
        op: 'appendRows',
        path,
        rows: blankRows(wholeNumber(text, 1, MAX_NEW_ROWS)),
      });
      pointAt(sheet, sheet.table.rowCount);
    },
  });
}

export async function deleteRows(sheet: Sheet): Promise<void> {
  const { document, path } = sheet.tab;
  const rows = selectedRows(sheet.selection);
  // A filter is read in the view that an object opens in.
  const isUsualView = sheet.view.mode === 'auto' && !sheet.table.axes;
  await applyEdit(document, {
    op: 'deleteRows',
    path,
    ...(await chosenRows(sheet, rows, !isUsualView)),
  });
  pointAt(sheet, rows.start);
}

export async function deleteRowsWhere({
  tab: { document, path },
  tableRows,
}: Sheet): Promise<void> {
  const last = tableRows - 1;
  await showForm({
    title: `Delete rows of ${displayName(path)}`,
    action: 'Delete',
    document,
    content: (
      <>
        <TextField
          name="where"
          label="Where"
          placeholder="Every row of the range"
          hint={FILTER_HINT}
        />
        <TextField name="first" label="From row" placeholder="0" />
        <TextField name="last" label="Up to and including row" placeholder={String(last)} />
      </>
    ),
    submit(answers) {
      const [where, from, to] = ['where', 'first', 'last'].map((name) => answers.optional(name));
      if ((where ?? from ?? to) === undefined)
        throw new Fault('Give a filter, a range of rows, or both');

      const start = from === undefined ? undefined : wholeNumber(from, 0, last);
      const stop = to === undefined ? undefined : wholeNumber(to, start ?? 0, last) + 1;
      return applyEdit(document, { op: 'deleteRows', path, where, start, stop });
    },
  });
}

/** The tables in the same group that have as many rows. */
export async function tablesAlike({
  tab: { document, path },
  tableRows,
}: Sheet): Promise<string[]> {
  const listing = {
    document,
    path: parentPath(path),
    order: 'natural',
    storage: false,
    start: 0,
    count: MAX_PAGE_ENTRIES,
  } as const;
  const { entries } = await ask('listGroup', listing);
  return entries
    .filter(
      (entry) => entry.kind === 'table' && entry.path !== path && entry.shape?.[0] === tableRows,
    )
    .map((entry) => entry.path);
}

export async function markSet(sheet: Sheet): Promise<void> {
  const { document, path } = sheet.tab;
  const alike = await tablesAlike(sheet);

  await showForm({
    title: `Mark ${displayName(path)} as one of a set`,
    action: 'Mark',
    document,
    content: (
      <>
        <p>The tables of a set share their rows. Deleting or adding rows in one does so in all.</p>
        <TextField
          name="others"
          label="The other tables, one path on each line"
          lines={5}
          initial={alike.join('\n')}
        />
      </>
    ),
    submit(answers) {
      const others = answers.required('others', 'the path of another table').split('\n');
      return applyEdit(document, {
        op: 'markSet',
        path,
        with: others.filter((line) => line.trim() !== ''),
      });
    },
  });
}

export function unmarkSet({ tab: { document, path } }: Sheet): Promise<void> {
  return applyEdit(document, { op: 'unmarkSet', path });
}
