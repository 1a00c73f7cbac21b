import type { ColumnType, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Part } from '../../../protocol/plot';
import type { Value } from '../../../protocol/value';

const MILLISECONDS = { D: 86_400_000, s: 1000, ms: 1, us: 1e-3, ns: 1e-6 };

export const COMPLEX_PARTS: Record<Part, (real: number, imaginary: number) => number> = {
  amplitude: (real, imaginary) => Math.hypot(real, imaginary),
  phase: (real, imaginary) => Math.atan2(imaginary, real),
  real: (real) => real,
  imaginary: (_, imaginary) => imaginary,
};

function fromCounts(counts: BigInt64Array | BigUint64Array, factor: number): Float64Array {
  const doubles = new Float64Array(counts.length);
  const halves = [counts.buffer, counts.byteOffset, 2 * counts.length] as const;
  const lows = new Uint32Array(...halves);
  const highs = counts instanceof BigInt64Array ? new Int32Array(...halves) : lows;
  for (let row = 0; row < doubles.length; row++)
    doubles[row] = ((highs[2 * row + 1] as number) * 2 ** 32 + (lows[2 * row] as number)) * factor;
  return doubles;
}

function doubleOf(value: Value, part: Part): number {
  if (value instanceof Map)
    return COMPLEX_PARTS[part](Number(value.get('r')), Number(value.get('i')));
  return typeof value === 'object' || typeof value === 'string' ? NaN : Number(value);
}

/** Times are plotted in milliseconds, and durations in seconds. */
export function factorOf(type: ColumnType): number {
  return 'unit' in type ? MILLISECONDS[type.unit] / (type.kind === 'time' ? 1 : 1000) : 1;
}

/** NaN where there is no number. The result may be the vector's own array. */
export function doublesOf(
  { values, missing, error }: Vector,
  type: ColumnType,
  part: Part = 'amplitude',
): Float64Array {
  if (error) throw Fault.revive(error);

  const hasGaps = missing?.includes(1);
  const factor = factorOf(type);
  const doubles = Array.isArray(values)
    ? Float64Array.from(values, (value) => doubleOf(value, part) * factor)
    : values instanceof BigInt64Array || values instanceof BigUint64Array
      ? fromCounts(values, factor)
      : values instanceof Float64Array && !hasGaps
        ? values
        : new Float64Array(values);

  for (let row = 0; hasGaps && row < doubles.length; row++) if (missing?.[row]) doubles[row] = NaN;
  return doubles;
}
