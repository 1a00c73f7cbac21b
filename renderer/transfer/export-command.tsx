import { Fault } from '../../protocol/fault';
import { baseName, displayName } from '../../protocol/path';
import { bytesText, counted } from '../../protocol/quantities';
import type { ExportOptions } from '../../protocol/transfer';
import type { Span } from '../../protocol/view';
import { useNews } from '../alerts/alerts';
import type { Answers } from '../dialogs/answers';
import { showForm } from '../dialogs/dialogs';
import { TextField } from '../dialogs/fields';
import { confirmDraft } from '../editing/draft';
import { ask } from '../engine/connection';
import type { ShownRows } from '../filter/shown-rows';
import { shownCount, sliceOrder } from '../grid/column-order';
import { selectedPositions, selectedRows } from '../grid/selection';
import { host } from '../host/host';
import { runHostJob } from '../jobs/host-jobs';
import { bucketAddress } from '../remote/remote-commands';
import { splitFile } from '../text/file-name';
import { withoutFlags } from '../text/without-flags';
import { ExportFields, type Scope } from './export-fields';

const MOST_LISTED = 300;
const MOST_COLUMNS = 100_000;

function positionsIn(spans: Span[]): number[] {
  if (shownCount(spans) > MOST_COLUMNS)
    throw new Fault('That is more than 100,000 columns. Select fewer, or export the whole array.');
  return spans.flatMap(({ start, count }) => Array.from({ length: count }, (_, at) => start + at));
}

function scopesOf({ table, selection, view }: ShownRows, order: Span[]): [Scope, string][] {
  const [rows, across] = selection
    ? [selectedRows(selection).count, selectedPositions(selection).count]
    : [0, 0];
  const size = (height: number, width: number): string =>
    `${counted(height, 'row')}, ${counted(width, 'column')}`;
  const sides = table.axes?.map((axis) => axis.size).join(' × ');

  const scopes: ([Scope, string] | false)[] = [
    [
      'shown',
      `${view.selection ? 'The rows as shown' : sides ? 'This plane' : 'All'}: ${size(table.rowCount, shownCount(order))}`,
    ],
    rows * across > 1 && ['selection', `The selection: ${size(rows, across)}`],
    (sides !== undefined || (table.layout === null && !view.result)) && [
      'whole',
      `The whole array${sides ? `: ${sides}` : ''}`,
    ],
  ];
  return scopes.filter((scope) => scope !== false);
}

function optionsIn(answers: Answers): ExportOptions {
  const texts = Object.fromEntries(
    ['format', 'name', 'layout', 'compression', 'byteOrder'].map((key) => [
      key,
      answers.optional(key),
    ]),
  );
  const [seed] = crypto.getRandomValues(new Uint32Array(1));
  return {
    ...texts,
    spreadsheetSafe: answers.checked('safe'),
    shuffle: answers.checked('shuffle') ? seed : undefined,
  };
}

/** What the grid shows, in its order and without its hidden columns. */
export async function exportRows(rows: ShownRows): Promise<void> {
  const { view, selection, table, tab, order = [{ start: 0, count: table.columnCount }] } = rows;
  const { document } = tab;
  if (!(await confirmDraft())) return;

  const isListed = table.columnCount > 1 && table.columnCount <= MOST_LISTED;
  const all = {
    rows: { start: 0, count: 0 },
    columns: { start: 0, count: isListed ? table.columnCount : 0 },
  };
  const { columns: headers } = await ask('readBlock', { document, view, ...all });
  const listed = isListed
    ? positionsIn(order).map((position) => ({ position, name: headers[position]?.name ?? '' }))
    : [];
  const name = view.result === undefined ? baseName(view.path) || 'table' : 'result';

  function requestFor(answers: Answers) {
    const [scope, options] = [answers.text('scope') as Scope, optionsIn(answers)];
    if (scope === 'whole') return { options, isWhole: true };

    if (scope === 'selection' && selection) {
      const { start, count } = selectedPositions(selection);
      return {
        options,
        rows: selectedRows(selection),
        columns: positionsIn(sliceOrder(order, start, start + count)),
      };
    }

    const columns = positionsIn(order).filter(
      (position) => !isListed || answers.checked(`column${position}`),
    );
    if (columns.length === 0) throw new Fault('Choose a column');
    return { options, columns };
  }

  let request: (ReturnType<typeof requestFor> & { url: string | undefined }) | undefined;
  const outcome = await showForm({
    title: `Export ${displayName(name)}`,
    action: 'Export…',
    content: (
      <>
        <ExportFields scopes={scopesOf(rows, order)} columns={listed} name={name} />
        <TextField
          name="url"
          label="To a bucket, in place of a file"
          placeholder="s3://… or gs://…"
        />
      </>
    ),
    submit(answers) {
      const url = answers.optional('url');
      request = { ...requestFor(answers), url: url && bucketAddress(url) };
    },
  });
  if (!outcome || !request) return;

  const report = await runHostJob(
    document,
    `Export ${displayName(name)}`,
    host.exportTo({ document, view, ...request }),
  ).catch((error: unknown) => {
    const fault = Fault.from(error);
    throw new Fault(withoutFlags(fault.message), {
      ...fault.toData(),
      code: fault.code === 'cancelled' ? fault.code : 'failed',
    });
  });
  if (!report) return;

  const text = `Wrote ${splitFile(report.file).name}: ${counted(report.rowCount, 'row')}, ${bytesText(report.size)}.`;
  useNews.setState({ news: { text, warnings: report.warnings.map(withoutFlags) } });
}
