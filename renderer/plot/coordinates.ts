import type { PlotAxis } from '../../protocol/plot';

export function isoText(time: number): string {
  return Math.abs(time) < 8e15 ? new Date(Math.round(time)).toISOString() : '';
}

/** The coordinate of a cell: its own, or the middle between its edges. */
export function coordinateText(
  { values, isTime }: PlotAxis,
  size: number,
  position: number,
  digits = 4,
): string | undefined {
  const [own, next] = [
    values?.[position],
    values?.length === size + 1 ? values[position + 1] : undefined,
  ];
  if (own === undefined) return undefined;

  const value = next === undefined ? own : (own + next) / 2;
  if (isTime) return isoText(value).slice(0, digits > 4 ? 19 : 10);
  return Math.abs(value) >= 1e6 || (value !== 0 && Math.abs(value) < 1e-3)
    ? value.toExponential(digits - 2)
    : String(Number(value.toPrecision(Math.max(digits, String(Math.trunc(value)).length))));
}
