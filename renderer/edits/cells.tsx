import { Fault } from '../../protocol/fault';
import { displayName } from '../../protocol/path';
import { counted, grouped } from '../../protocol/quantities';
import type { Span } from '../../protocol/view';
import { prompt, showForm } from '../dialogs/dialogs';
import { CheckField, TextField } from '../dialogs/fields';
import { selectedColumns } from '../grid/column-actions';
import { columnNames, MAX_NAMES } from '../grid/column-names';
import { sliceOrder } from '../grid/column-order';
import { copiedGaps } from '../grid/copy';
import { selectedPositions, selectedRows } from '../grid/selection';
import type { Sheet } from '../grid/sheet';
import { parseSpreadsheetText } from '../grid/spreadsheet-text';
import { host, resultOf } from '../host/host';
import { applyEdit } from './apply-edit';
import { chosenRows } from './chosen-rows';
import { EXPRESSION_HINT, FILTER_HINT } from './choices';

const MAX_PASTE_CELLS = 1_000_000;
const MAX_FILL_COLUMNS = 100_000;

function inView({ view: { path, mode, plane } }: Sheet) {
  return mode === 'auto' && !plane ? { path } : { path, view: { mode, plane } };
}

/** By name where that is sure, so that an exported script fits a file with another order. */
async function columnsIn(sheet: Sheet, spans: Span[]): Promise<(string | number)[]> {
  const positions = spans.flatMap(({ start, count }) =>
    Array.from({ length: count }, (_, at) => start + at),
  );
  if (sheet.table.axes || sheet.table.columnCount > MAX_NAMES) return positions;

  const names = await columnNames(sheet);
  return new Set(names).size === names.length ? positions.map((at) => names[at] ?? at) : positions;
}

async function activeColumn(sheet: Sheet): Promise<string | number> {
  const { column } = sheet.active;
  return (await columnsIn(sheet, [{ start: column, count: 1 }]))[0] ?? column;
}

function activeName({ active }: Sheet): string {
  return displayName(active.header?.name ?? String(active.column));
}

async function fillWith(sheet: Sheet, value: string | null): Promise<void> {
  if (selectedPositions(sheet.selection).count > MAX_FILL_COLUMNS) {
    throw new Fault(`Fill takes at most ${counted(MAX_FILL_COLUMNS, 'column')} at a time`);
  }

  const columns = await columnsIn(sheet, selectedColumns(sheet));
  return applyEdit(sheet.tab.document, {
    op: 'fill',
    ...inView(sheet),
    ...(await chosenRows(sheet, selectedRows(sheet.selection))),
    columns,
    value,
    typed: true,
  });
}

export function fill(sheet: Sheet): Promise<void> {
  const cells = selectedRows(sheet.selection).count * selectedPositions(sheet.selection).count;
  return prompt({
    title: `Fill ${counted(cells, 'cell')}`,
    label: 'Value',
    action: 'Fill',
    document: sheet.tab.document,
    submit: (text) => fillWith(sheet, text),
  });
}

/** A block goes to the selection's first cell, and adds the rows that it needs. One value fills the selection. */
export async function paste(sheet: Sheet): Promise<void> {
  const text = await resultOf(host.readClipboard());
  const gaps = copiedGaps(text);
  if (text === '' && !gaps) throw new Fault('The clipboard holds no text');

  const lines = parseSpreadsheetText(text, gaps === undefined);
  const width = lines[0]?.length ?? 0;
  const uneven = lines.findIndex((line) => line.length !== width);
  if (uneven >= 0) {
    throw new Fault(
      `Line ${uneven + 1} of the clipboard has ${counted(lines[uneven]?.length ?? 0, 'cell')}, and its first line has ${width}`,
    );
  }
  if (lines.length * width > MAX_PASTE_CELLS)
    throw new Fault(`Paste takes at most ${counted(MAX_PASTE_CELLS, 'cell')}`);

  const values = lines.map((line, row) =>
    line.map((field, at) => (gaps?.has(row * width + at) ? null : field)),
  );
  if (values.length * width === 1 && sheet.table.rowCount > 0)
    return fillWith(sheet, values[0]?.[0] ?? null);

  const { start } = selectedPositions(sheet.selection);
  const columns = await columnsIn(sheet, sliceOrder(sheet.order, start, start + width));
  if (columns.length < width) {
    throw new Fault(
      `The clipboard has ${counted(width, 'column')}, and from here the table has ${grouped(columns.length)}`,
    );
  }

  const row = Math.max(0, selectedRows(sheet.selection).start);
  const append = row + values.length > sheet.table.rowCount || undefined;
  if (append && sheet.query.getState().run)
    throw new Fault(
      'The clipboard reaches past the last row that is shown. Clear the filter and the sort to add rows.',
    );

  const { at } = await chosenRows(sheet, { start: row, count: values.length }, true);
  await applyEdit(sheet.tab.document, {
    op: 'setCells',
    ...inView(sheet),
    ...(at ? { at } : { row }),
    columns,
    values,
    typed: true,
    append,
  });
}

export async function replace(sheet: Sheet): Promise<void> {
  const {
    tab: { document },
    active,
  } = sheet;
  const isText = ['text', 'mixed'].includes(active.header?.type.kind ?? '');

  await showForm({
    title: `Replace in column ${activeName(sheet)}`,
    action: 'Replace All',
    document,
    content: (
      <>
        {sheet.table.rowCount < sheet.tableRows && (
          <p>This also changes the rows that the filter hides.</p>
        )}
        <TextField
          name="find"
          label="Find"
          hint={isText ? undefined : 'A whole value, as it reads under Exact Values.'}
        />
        <TextField name="with" label="Replace with" />
        {isText && <CheckField name="whole" label="Match whole cells only" />}
      </>
    ),
    submit: async (answers) =>
      applyEdit(document, {
        op: 'replace',
        ...inView(sheet),
        column: await activeColumn(sheet),
        find: answers.text('find'),
        with: answers.text('with'),
        whole: answers.checked('whole') || undefined,
      }),
  });
}

export async function setColumn(sheet: Sheet): Promise<void> {
  const { document } = sheet.tab;

  await showForm({
    title: `Set column ${activeName(sheet)}`,
    action: 'Set',
    document,
    content: (
      <>
        <TextField name="expression" label="Expression" hint={EXPRESSION_HINT} />
        <TextField
          name="where"
          label="Only in rows where"
          placeholder="All rows"
          initial={sheet.query.getState().where}
          hint={FILTER_HINT}
        />
      </>
    ),
    submit: async (answers) =>
      applyEdit(document, {
        op: 'setColumn',
        ...inView(sheet),
        column: await activeColumn(sheet),
        expression: answers.required('expression', 'an expression'),
        where: answers.optional('where'),
      }),
  });
}
