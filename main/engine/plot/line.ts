import { MOST_POINTS, roomy, type Points, type Range, type Scale } from '../../../protocol/plot';
import { clip } from '../tables/spans';
import { Envelope, type Wishes } from './envelope';
import { columnsOf, isShown, pointAt, type Point } from './points';
import { allX, Extent, lengthOf, numbersOf, type Series } from './series';
import { thinning } from './thinning';

async function allPoints(series: Series, { xScale, yScale }: Wishes): Promise<Points> {
  const all: Point[] = [];
  for await (const numbers of numbersOf(series))
    numbers.y.forEach((_, at) => all.push(pointAt(numbers, at)));

  const columns = columnsOf(
    all.filter(({ x }) => isShown(x, xScale)),
    series,
    yScale,
  );
  const skipped = all.length - columns.y.filter(Number.isFinite).length;
  return {
    ...columns,
    xExtent: new Extent(xScale).add(columns.x).range,
    count: all.length,
    skipped,
    isReduced: false,
  };
}

/** An axis mostly rises or falls, so its ends tell its extent, and one pass is enough. */
async function extentAtEnds(series: Series, scale: Scale): Promise<Range | undefined> {
  const { only, y } = series;
  const extent = new Extent(scale);
  const ends = only
    ? [0, only.length - 1].map((start) => only.read({ start, count: 1 })[0] ?? 0)
    : [0, y.table.description.rowCount - 1];
  for (const start of ends)
    for await (const numbers of numbersOf(series, { start, count: 1 })) extent.add(allX(numbers));
  return extent.range;
}

/** Few points come in the order of their rows, and many in that of their axis. */
export async function plotLine(series: Series, wishes: Wishes): Promise<Points> {
  if (lengthOf(series) <= MOST_POINTS) return allPoints(series, wishes);

  const { xScale, yScale, window: given } = wishes;
  const { rowCount } = series.y.table.description;
  const first = Math.max(0, Math.floor(given?.[0] ?? 0) - 1);
  const within =
    given && !series.x && !series.only
      ? clip({ start: first, count: Math.ceil(given[1]) + 2 - first }, rowCount)
      : undefined;

  for (let known = given ?? (await extentAtEnds(series, xScale)); ;) {
    const window = roomy(known ?? [1, 1], xScale);
    const envelope = new Envelope(window, wishes);
    for await (const numbers of numbersOf(series, within, () => thinning(series, window, wishes)))
      envelope.add(numbers);

    const { range } = envelope.extent;
    if (given || String(range) === String(known)) {
      const { points, count, skipped, isReduced } = envelope;
      return { ...columnsOf(points, series, yScale), xExtent: range, count, skipped, isReduced };
    }
    known = range;
  }
}
