import { Fault } from '../../../protocol/fault';

/** Positions along one axis. A single index drops its axis, as in NumPy. */
export interface AxisRange {
  start: number;
  count: number;
  step: number;
  isIndex: boolean;
}

export function wholeAxis(size: number): AxisRange {
  return { start: 0, count: size, step: 1, isIndex: false };
}

function parseRange(text: string, size: number, axis: number): AxisRange {
  if (/^-?\d+$/.test(text)) {
    const start = Number(text) < 0 ? Number(text) + size : Number(text);
    if (start < 0 || start >= size)
      throw new Fault(`index ${text} is outside axis ${axis}, of size ${size}`);
    return { start, count: 1, step: 1, isIndex: true };
  }

  const match = /^(-?\d+)?:(-?\d+)?(?::([1-9]\d*)?)?$/.exec(text);
  if (!match)
    throw new Fault(`${JSON.stringify(text)} is not an index or a range such as 10:20 or ::2`);

  const bound = (given: string | undefined, otherwise: number): number => {
    const position = given === undefined ? otherwise : Number(given);
    return position < 0 ? Math.max(0, position + size) : Math.min(position, size);
  };
  const [start, stop, step] = [bound(match[1], 0), bound(match[2], size), Number(match[3] ?? 1)];
  return { start, count: Math.max(0, Math.ceil((stop - start) / step)), step, isIndex: false };
}

/** NumPy's notation, `0,10:20,:`. Axes that it leaves out, or that `...` stands for, are whole. */
export function parseSlice(text: string, shape: number[]): AxisRange[] {
  try {
    const parts = text.replace(/\s/g, '').split(',');
    const gap = parts.indexOf('...');
    if (gap >= 0) parts.splice(gap, 1, ...shape.slice(parts.length - 1).map(() => ':'));
    if (parts.length > shape.length) {
      throw new Fault(`it has ${parts.length} parts, but the shape is [${shape.join(', ')}]`);
    }
    return shape.map((size, axis) => parseRange(parts[axis] ?? ':', size, axis));
  } catch (error) {
    throw Fault.from(error).at('--slice');
  }
}
