import { cellValue } from '../../protocol/cell';
import type { RequestOptions } from '../../protocol/client';
import { Fault } from '../../protocol/fault';
import { counted, grouped } from '../../protocol/quantities';
import type { Value } from '../../protocol/value';
import type { Block, Span } from '../../protocol/view';
import { findDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { host, resultOf } from '../host/host';
import { runJob } from '../jobs/jobs';
import { selectedColumns } from './column-actions';
import { selectedPositions, selectedRows } from './selection';
import type { Sheet } from './sheet';
import { spreadsheetField } from './spreadsheet-text';

const MAX_COPY_CELLS = 1_000_000;
const MAX_COPY_CHARACTERS = 100_000_000;
const CELLS_PER_READ = 20_000;

/** Text cannot tell a missing value from an empty one, so the last copy keeps where they were. */
let lastCopy: { text: string; gaps: Set<number> } | undefined;

/** Counted through the cells line by line. `undefined` for text that is not the last copy. */
export function copiedGaps(text: string): Set<number> | undefined {
  return lastCopy?.text === text.replaceAll('\r\n', '\n') ? lastCopy.gaps : undefined;
}

function valuesOf(blocks: Block[], row: number): Value[] {
  return blocks.flatMap(({ columns, vectors }) =>
    columns.map(({ type }, index) =>
      vectors[index] ? cellValue(type, vectors[index], row) : null,
    ),
  );
}

async function readLines(sheet: Sheet, withNames: boolean, { signal, onProgress }: RequestOptions) {
  const { tab, view, selection } = sheet;
  const read = (rows: Span): Promise<Block[]> =>
    Promise.all(
      selectedColumns(sheet).map((columns) =>
        ask('readBlock', { document: tab.document, view, rows, columns }, { signal }),
      ),
    );

  const lines: string[] = [];
  const gaps = new Set<number>();
  if (withNames) {
    const columns = (await read({ start: 0, count: 0 })).flatMap((block) => block.columns);
    lines.push(columns.map(({ name }) => spreadsheetField(name)).join('\t'));
  }

  const { start, count } = selectedRows(selection);
  const width = selectedPositions(selection).count;
  const step = Math.ceil(CELLS_PER_READ / width);
  let characters = 0;

  for (let done = 0; done < count; done += step) {
    onProgress?.({ done: done * width, total: count * width, unit: 'cells' });
    const rows = { start: start + done, count: Math.min(step, count - done) };
    const blocks = await read(rows);

    for (let row = 0; row < rows.count; row++) {
      const values = valuesOf(blocks, row);
      values.forEach((value, at) => value === null && gaps.add(lines.length * width + at));

      const text = values.map(spreadsheetField).join('\t');
      lines.push(text);
      characters += text.length;
      if (characters > MAX_COPY_CHARACTERS) {
        throw new Fault(
          `Copy takes at most ${counted(MAX_COPY_CHARACTERS, 'character')}. Select fewer cells.`,
        );
      }
    }
  }
  return { text: lines.join('\n'), gaps };
}

/** Reads the selection afresh, so the copy has exact values whatever the screen shows. */
export async function copySelection(sheet: Sheet, withNames: boolean): Promise<void> {
  const cells = selectedRows(sheet.selection).count * selectedPositions(sheet.selection).count;
  if (cells > MAX_COPY_CELLS) {
    throw new Fault(
      `${counted(cells, 'cell')} are selected, and Copy takes at most ${grouped(MAX_COPY_CELLS)}.`,
    );
  }

  async function copy(options: RequestOptions): Promise<void> {
    const revision = () => findDocument(sheet.tab.document)?.revision;
    const before = revision();
    const { text, gaps } = await readLines(sheet, withNames, options);
    if (cells > CELLS_PER_READ && revision() !== before) {
      throw new Fault('The file changed during the copy, so nothing was copied.');
    }
    await resultOf(host.copyText(text));
    lastCopy = { text: text.replaceAll('\r\n', '\n'), gaps };
  }

  await (cells > CELLS_PER_READ ? runJob(`Copy ${counted(cells, 'cell')}`, copy) : copy({}));
}
