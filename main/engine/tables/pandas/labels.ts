import { valueText } from '../../../../protocol/cell';
import { Fault } from '../../../../protocol/fault';
import type { Value } from '../../../../protocol/value';
import type { FrameColumn } from '../arrays/frame';
import type { LogicalArray } from '../arrays/logical-array';

/** A label of any type as a column's name, much as Python prints it. A tuple reads as `a.b`. */
export function labelText(label: Value): string {
  if (Array.isArray(label)) return label.map(labelText).filter(Boolean).join('.');
  if (typeof label === 'boolean') return label ? 'True' : 'False';
  if (label === null || Number.isNaN(label)) return 'nan';

  const text = valueText(label);
  return typeof label === 'number' && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

export interface Level {
  /** `null` where it has none. */
  name: Value;
  values: LogicalArray;
}

export function indexColumns(levels: Level[], unnamed = 'index'): FrameColumn[] {
  return levels.map(({ name, values }, position) => {
    const standIn = levels.length === 1 ? unnamed : `level_${position}`;
    return { name: name === null ? standIn : labelText(name), open: () => values };
  });
}

/** pandas stores columns in blocks by type. This restores their order; equal names keep theirs. */
export function inOrder(names: string[], columns: FrameColumn[]): FrameColumn[] {
  const byName = new Map<string, FrameColumn[]>();
  for (const column of columns) {
    if (!byName.get(column.name)?.push(column)) byName.set(column.name, [column]);
  }

  const absent = (): Promise<never> => Promise.reject(new Fault('no block holds its values'));
  const listed = names.map((name) => byName.get(name)?.shift() ?? { name, open: absent });
  return [...listed, ...[...byName.values()].flat()];
}
