/** An image lies on axes of positions, with a cell's middle at each whole number. Their ticks show the coordinates. */
import type { PlotAxis, Range } from '../../protocol/plot';
import type { Span } from '../../protocol/view';
import type { Size } from '../scrolling/use-size';
import type { Axis } from './axis';
import { coordinateText } from './coordinates';

export function imageAxis(
  hint: PlotAxis,
  size: number,
  range: Range | undefined,
  isFlipped = false,
): Axis {
  const tickAt = (position: number): string =>
    position < 0 || position >= size
      ? ''
      : (coordinateText(hint, size, position) ?? String(position));
  return {
    label: hint.label,
    scale: 'linear',
    range: range ?? [-0.5, size - 0.5],
    isFlipped,
    tickAt,
  };
}

/** One of the two is widened, so that cells are square. */
export function squared(x: Axis, y: Axis, { width, height }: Size): [Axis, Axis] {
  const span = ({ range: [low, high] }: Axis): number => high - low;
  const cellsAPixel = Math.max(span(x) / width, span(y) / height);
  const widened = (axis: Axis, pixels: number): Axis => {
    const margin = (cellsAPixel * pixels - span(axis)) / 2;
    return { ...axis, range: [axis.range[0] - margin, axis.range[1] + margin] };
  };
  return width * height > 0 ? [widened(x, width), widened(y, height)] : [x, y];
}

export function cellsWithin([low, high]: Range, size: number): Span {
  const [start, last] = [Math.max(0, Math.round(low)), Math.min(size - 1, Math.round(high))];
  return { start: Math.min(start, size), count: Math.max(0, last + 1 - start) };
}
