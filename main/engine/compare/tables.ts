/** Frames are compared as their authors meant them: by row and column, whatever datasets hold those. */

import { cellValue } from '../../../protocol/cell';
import type { Column, Vector } from '../../../protocol/column';
import { grouped } from '../../../protocol/quantities';
import type { Span } from '../../../protocol/view';
import type { Group } from '../hdf5/object';
import type { Selection } from '../hdf5/source';
import { alignedSlices } from '../query/scan/rows';
import { layoutOf, tableOf } from '../tables/open-table';
import type { Table } from '../tables/table';
import { changed, ChangedCells, type Comparison, type Finding } from './comparison';
import { sameValue } from './same';

const MOST_COLUMNS = 100_000;
const CELLS_AT_ONCE = 65_536;

export async function frameOf(group: Group): Promise<Table | undefined> {
  const layout = await layoutOf(group);
  const table =
    layout && !layout.browsable ? await tableOf(group).catch(() => undefined) : undefined;
  return table && !table.description.axes && table.description.columnCount <= MOST_COLUMNS
    ? table
    : undefined;
}

/** By name, and among those of one name by order. */
function positionsByName(table: Table): Map<string, number> {
  const positions = new Map<string, number>();
  for (let position = 0; position < table.description.columnCount; position++) {
    let key = table.column(position).name;
    while (positions.has(key)) key += '\0';
    positions.set(key, position);
  }
  return positions;
}

/** The rows that blocks of stored values lie in, if all of those are one value a row. */
export function rowsHolding(table: Table, blocks: Map<string, Selection[]>): Span[] | undefined {
  const axes = new Map<string, number>();
  for (let position = 0; position < table.description.columnCount; position++) {
    const line = table.direct?.(position)?.line;
    if (line) axes.set(line.dataset.identity, line.axis);
  }

  const spans: Span[] = [];
  for (const [identity, list] of blocks) {
    const axis = axes.get(identity);
    if (axis === undefined) return undefined;
    for (const { start, count } of list)
      spans.push({ start: start[axis] ?? 0, count: count[axis] ?? 0 });
  }

  let end = 0;
  return spans
    .sort((a, b) => a.start - b.start)
    .map(({ start, count }) => {
      const first = Math.max(start, end);
      end = Math.max(end, start + count);
      return { start: first, count: end - first };
    });
}

function typeText({ label, type, unit }: Column): string {
  const zone =
    type.kind === 'time' && type.zone && !label.includes(type.zone) ? type.zone : undefined;
  return [label, zone, unit].filter(Boolean).join(', ');
}

/** With `only`, the other rows are known to be the same. */
export async function compareTables(
  { job, tolerance, maxCells }: Comparison,
  a: Table,
  b: Table,
  only?: Span[],
): Promise<Finding[]> {
  const [ours, theirs] = [positionsByName(a), positionsByName(b)];
  const [rowsA, rowsB] = [a.description.rowCount, b.description.rowCount];
  const findings = changed('rows', grouped(rowsA), grouped(rowsB));

  const pairs: { at: [number, number]; x: Column; y: Column }[] = [];
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const [first, second] = [ours.get(key), theirs.get(key)];
    const [x, y] = [
      first === undefined ? first : a.column(first),
      second === undefined ? second : b.column(second),
    ];
    if (x && y) {
      pairs.push({ at: [first ?? 0, second ?? 0], x, y });
      findings.push(
        ...changed('type of column', typeText(x), typeText(y)).map((found) => ({
          ...found,
          name: x.name,
        })),
      );
    } else if (x)
      findings.push({ change: 'removed', what: 'column', name: x.name, a: typeText(x) });
    else if (y) findings.push({ change: 'added', what: 'column', name: y.name, b: typeText(y) });
  }
  const names = (list: typeof pairs): string => list.map(({ x }) => x.name).join(', ');
  findings.push(
    ...changed(
      'order of columns',
      names(pairs),
      names(pairs.toSorted((p, q) => p.at[1] - q.at[1])),
    ),
  );

  const cells = new ChangedCells(maxCells);
  const total = Math.min(rowsA, rowsB);
  const isAlike = pairs.map(({ x, y }) => JSON.stringify(x.type) === JSON.stringify(y.type));
  for (const span of pairs.length === 0 ? [] : (only ?? [{ start: 0, count: total }])) {
    for (const rows of alignedSlices(span, Math.ceil(CELLS_AT_ONCE / pairs.length))) {
      const left = await a.read(
        rows,
        pairs.map(({ at }) => at[0]),
      );
      const right = await b.read(
        rows,
        pairs.map(({ at }) => at[1]),
      );

      for (let row = 0; row < rows.count; row++) {
        pairs.forEach(({ x, y }, position) => {
          const [u, v] = [left[position] as Vector, right[position] as Vector];
          const isPlain = isAlike[position] && !u.error && u.missing?.[row] === v.missing?.[row];
          if (isPlain && Object.is(u.values[row], v.values[row])) return;

          const cell = {
            index: [rows.start + row],
            column: x.name,
            a: cellValue(x.type, u, row),
            b: cellValue(y.type, v, row),
          };
          if (!sameValue(cell.a, cell.b, x.type.kind === 'label' ? undefined : tolerance))
            cells.add(() => cell);
        });
      }
      await job.pause(() => ({ done: rows.start, total, unit: 'rows' }));
    }
  }
  return [...findings, ...cells.findings];
}
