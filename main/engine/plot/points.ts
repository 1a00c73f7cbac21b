import type { Points, Scale } from '../../../protocol/plot';
import { rowAt } from '../query/scan/rows';
import { xAt, type Numbers, type Series } from './series';

export interface Point {
  x: number;
  y: number;
  row: number;
  error: number;
}

export function pointAt(numbers: Numbers, at: number): Point {
  const { y, rows, errors } = numbers;
  return {
    x: xAt(numbers, at),
    y: y[at] as number,
    row: rowAt(rows, at),
    error: errors?.[at] ?? NaN,
  };
}

export function isShown(value: number, scale: Scale): boolean {
  return Number.isFinite(value) && (scale !== 'log' || value > 0);
}

export function columnsOf(
  points: Point[],
  { errors }: Series,
  yScale: Scale,
): Pick<Points, 'x' | 'y' | 'rows' | 'errors'> {
  return {
    x: Float64Array.from(points, ({ x }) => x),
    y: Float64Array.from(points, ({ y }) => (isShown(y, yScale) ? y : NaN)),
    rows: Float64Array.from(points, ({ row }) => row),
    errors: errors && Float64Array.from(points, ({ error }) => Math.abs(error)),
  };
}
