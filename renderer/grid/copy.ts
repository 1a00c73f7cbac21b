import { cellValue } from '../../protocol/cell';
import type { RequestOptions } from '../../protocol/client';
import { Fault } from '../../protocol/fault';
import type { Block, Span } from '../../protocol/view';
import { findDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { host, resultOf } from '../host/host';
import { runJob } from '../jobs/jobs';
import { counted, grouped } from '../text/quantities';
import { selectedColumns } from './column-actions';
import { selectedPositions, selectedRows } from './selection';
import type { Sheet } from './sheet';
import { spreadsheetField } from './spreadsheet-text';

const MAX_COPY_CELLS = 1_000_000;
const MAX_COPY_CHARACTERS = 100_000_000;
const CELLS_PER_READ = 20_000;

function line(blocks: Block[], row: number): string {
  const fields = blocks.flatMap(({ columns, vectors }) =>
    columns.map(({ type }, index) => {
      const vector = vectors[index];
      return vector ? spreadsheetField(cellValue(type, vector, row)) : '';
    }),
  );
  return fields.join('\t');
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
      const text = line(blocks, row);
      lines.push(text);
      characters += text.length;
      if (characters > MAX_COPY_CHARACTERS) {
        throw new Fault(
          `Copy takes at most ${counted(MAX_COPY_CHARACTERS, 'character')}. Select fewer cells.`,
        );
      }
    }
  }
  return lines;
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
    const lines = await readLines(sheet, withNames, options);
    if (cells > CELLS_PER_READ && revision() !== before) {
      throw new Fault('The file changed during the copy, so nothing was copied.');
    }
    await resultOf(host.copyText(lines.join('\n')));
  }

  await (cells > CELLS_PER_READ ? runJob(`Copy ${counted(cells, 'cell')}`, copy) : copy({}));
}
