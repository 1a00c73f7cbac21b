import { csvField, csvLine } from '../../protocol/csv';
import type { Points, PlotSource } from '../../protocol/plot';
import { ask } from '../engine/connection';
import { host, resultOf } from '../host/host';
import type { Curve } from './plot-state';
import { tellOfFile } from './plot-commands';

export function withoutFilter({ view, column }: PlotSource): PlotSource {
  return { view: { ...view, selection: undefined }, column };
}

/** The first row has the names. Only they and the first column can hold a user's text. */
export async function saveValues(name: string, rows: (string | number)[][]): Promise<void> {
  const isText = (row: number, at: number): boolean =>
    row === 0 || (at === 0 && rows[0]?.[0] === 'series');
  const lines = rows.map((cells, row) =>
    csvLine(
      cells.map((cell, at) =>
        isText(row, at) ? csvField(String(cell).replace(/^\s*[=+\-@]/, "'$&")) : String(cell),
      ),
    ),
  );
  tellOfFile(await resultOf(host.saveValues({ name, text: `\ufeff${lines.join('\n')}\n` })));
}

/** The points that are drawn, with every stored digit. */
export async function exactRows(
  { document, label, y, x, errors }: Curve,
  { rows: all, y: values }: Pick<Points, 'rows' | 'y'>,
): Promise<(string | number)[][]> {
  const rows = [...all].filter((_, at) => !Number.isNaN(values[at]));
  const sources = [y, x, errors].filter((source) => source !== undefined).map(withoutFilter);
  const texts = await ask('plotTexts', { document, sources, rows });
  const cell = (column: number, at: number): string => csvField(texts[column]?.[at] ?? '');
  return rows.map((row, at) => [
    label,
    row,
    x ? cell(1, at) : row,
    cell(0, at),
    errors ? cell(sources.length - 1, at) : '',
  ]);
}

export const POINT_NAMES = ['series', 'row', 'x', 'y', 'error'];
