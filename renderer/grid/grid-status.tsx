import { useEffect, useState, type ReactNode } from 'react';

import { valueText } from '../../protocol/cell';
import { Fault } from '../../protocol/fault';
import { counted, grouped } from '../../protocol/quantities';
import type { Params } from '../../protocol/requests';
import type { Summary } from '../../protocol/view';
import { useRevision } from '../documents/documents';
import { ask } from '../engine/connection';
import { selectedColumns } from './column-actions';
import { selectedPositions, selectedRows } from './selection';
import { useActiveSheet, type Sheet } from './sheet';

const SELECTING_PAUSE_MS = 80;

/** Twelve digits hide the noise that adding up doubles leaves. */
function rounded(value: number | bigint): string {
  return valueText(typeof value === 'bigint' ? value : Number(value.toPrecision(12)));
}

function summaryText({ count, sum, mean }: Summary): string {
  if (count === 0) return 'no numbers';
  return `sum ${rounded(sum)} · mean ${rounded(mean)} · count ${grouped(count)}`;
}

function SelectionSummary({ document, question }: { document: string; question: string }) {
  const [text, setText] = useState('');

  useEffect(() => {
    const controller = new AbortController();
    const timer = setTimeout(() => {
      ask(
        'summarize',
        { ...(JSON.parse(question) as Params<'summarize'>), document },
        {
          signal: controller.signal,
          onProgress: ({ done, total }) =>
            setText(`summing… ${total ? Math.floor((100 * done) / total) : 0}%`),
        },
      ).then(
        (summary) => setText(summaryText(summary)),
        (error: unknown) => setText(Fault.from(error).message),
      );
    }, SELECTING_PAUSE_MS);

    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [document, question]);

  return (
    <span className="truncated selectable" role="status" aria-label="Selection summary">
      {text}
    </span>
  );
}

function SheetStatus({ sheet }: { sheet: Sheet }) {
  const { tab, view, table, selection, last } = sheet;
  const revision = useRevision(tab.document);
  const rows = selectedRows(selection);
  const width = selectedPositions(selection).count;
  const hidden = table.columnCount - last.position - 1;
  const question = JSON.stringify({ view, rows: [rows], columns: selectedColumns(sheet) });

  return (
    <>
      <span>
        {table.rowCount !== sheet.tableRows && `${grouped(table.rowCount)} of `}
        {counted(sheet.tableRows, 'row')} ·{' '}
        {counted(table.columnCount - table.indexColumns, 'column')}
        {hidden > 0 && ` (${grouped(hidden)} hidden)`}
      </span>
      {table.rowCount > 0 && rows.count * width > 1 && (
        <>
          <span>
            {grouped(rows.count)} × {grouped(width)} selected
          </span>
          <SelectionSummary key={revision + question} document={tab.document} question={question} />
        </>
      )}
    </>
  );
}

export function GridStatus(): ReactNode {
  const { sheet } = useActiveSheet();
  return sheet ? <SheetStatus sheet={sheet} /> : null;
}
