import { ScaleType, type AxisConfig, type AxisScaleType, type ColorScaleType } from '@h5web/lib';

import { roomy, TRANSFORMS, type Range, type Scale } from '../../protocol/plot';
import { isoText } from './coordinates';

export interface Axis {
  range: Range;
  scale: Scale;
  label: string;
  /** Larger values lie to the left or below. */
  isFlipped?: boolean;
  isTime?: boolean | undefined;
  /** For an axis of positions: what to write at one. */
  tickAt?: (position: number) => string;
}

export const SCALE_TYPES: Record<Scale, AxisScaleType & ColorScaleType> = {
  linear: ScaleType.Linear,
  log: ScaleType.Log,
  symlog: ScaleType.SymLog,
};

const DAY = 86_400_000;
/** From a span of the first, ticks lie at multiples of the second, and show these characters of the ISO form. */
const TIME_STEPS: [span: number, unit: number, from: number, to: number][] = [
  [2000 * DAY, 365.2425 * DAY, 0, 4],
  [300 * DAY, (365.2425 * DAY) / 12, 0, 7],
  [4 * DAY, DAY, 0, 10],
  [DAY / 6, DAY / 24, 5, 16],
  [240_000, 60_000, 11, 16],
  [4000, 1000, 11, 19],
  [0, 1, 14, 23],
];

function timeStep({ range: [low, high] }: Axis): (typeof TIME_STEPS)[number] {
  return TIME_STEPS.find(([span]) => high - low >= span) ?? [0, 1, 0, 0];
}

/** What a value is divided by for drawing, so that round ticks fall on whole days or years. */
export function unitOf(axis: Axis): number {
  return axis.isTime ? timeStep(axis)[1] : 1;
}

/** H5Web would write 2500 as 2.5e+3, and drop the digits that tell close ticks apart. */
function plainTicks(range: Range): ((value: number) => string) | undefined {
  const most = Math.max(...range.map(Math.abs));
  return most > 0.01 && most < 1e10 ? (value) => String(Number(value.toPrecision(13))) : undefined;
}

export function configOf(axis: Axis): AxisConfig {
  const { range, scale, label, isFlipped, isTime, tickAt } = axis;
  const common = { scaleType: SCALE_TYPES[scale], flip: isFlipped, label };
  if (!isTime)
    return {
      ...common,
      visDomain: range,
      showGrid: !tickAt,
      isIndexAxis: tickAt !== undefined,
      formatTick: tickAt ?? (scale === 'linear' ? plainTicks(range) : undefined),
    };

  const [, unit, from, to] = timeStep(axis);
  // Months and years differ in length, so a tick is named from a few days into it.
  const formatTick = (at: number): string =>
    isoText(at * unit + (unit > DAY ? 10 * DAY : 0))
      .slice(from, to)
      .replace('T', ' ');
  const day =
    from > 0
      ? `, from ${isoText(range[0])
          .slice(0, from > 11 ? 16 : 10)
          .replace('T', ' ')}`
      : '';
  return {
    ...common,
    label: label + day,
    visDomain: [range[0] / unit, range[1] / unit],
    showGrid: true,
    isIndexAxis: true,
    formatTick,
  };
}

/** How far along the axis a value lies, from 0 at the left or the bottom to 1. */
export function shareOf({ range: [low, high], scale, isFlipped }: Axis, value: number): number {
  const { to } = TRANSFORMS[scale];
  const share = (to(value) - to(low)) / (to(high) - to(low));
  return isFlipped ? 1 - share : share;
}

export function valueAt({ range: [low, high], scale, isFlipped }: Axis, share: number): number {
  const { to, from } = TRANSFORMS[scale];
  return from(to(low) + (isFlipped ? 1 - share : share) * (to(high) - to(low)));
}

/** The range between two shares of the axis, unless doubles could not tell its ends apart. */
export function between(axis: Axis, one: number, other: number): Range {
  const [low = 0, high = 0] = [valueAt(axis, one), valueAt(axis, other)].sort((a, b) => a - b);
  const isSound =
    Number.isFinite(high - low) &&
    high - low > 1e-13 * Math.abs(high) &&
    (axis.scale !== 'log' || low > 0);
  return isSound ? [low, high] : axis.range;
}

/** All of the ranges, with a margin. */
export function around(ranges: (Range | undefined)[], scale: Scale, margin = 0.04): Range {
  const known = ranges.filter((range) => range !== undefined);
  const all: Range =
    known.length > 0
      ? [Math.min(...known.map(([low]) => low)), Math.max(...known.map(([, high]) => high))]
      : [1, 1];
  return between({ range: roomy(all, scale), scale, label: '' }, -margin, 1 + margin);
}

export function extentOf(values: Float64Array, scale: Scale): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number;
    if (!Number.isFinite(value) || (scale === 'log' && value <= 0)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : undefined;
}

/** A figure that was worked out, and so has no exact digits. */
export function figureText(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : String(Number(value.toPrecision(7)));
}
