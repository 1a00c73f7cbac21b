import { Fault } from '../../../protocol/fault';
import type { Points, Scale } from '../../../protocol/plot';
import type { Params } from '../../../protocol/requests';
import { offsetSeconds, zoneOffset } from '../../../protocol/time';
import { rowAt } from '../query/scan/rows';
import { columnsOf, isShown } from './points';
import { Extent, numbersOf, type Series } from './series';

const DAY = 86_400_000;
/** Every zone's offset is a multiple of this, and changes at one. */
const QUARTER_HOUR = 900_000;
const MOST_PERIODS = 200_000;

type Wishes = NonNullable<Params<'plotLine'>['resample']>;

function startOf(day: number, period: Wishes['period']): number {
  const date = new Date(day * DAY);
  if (period === 'year') date.setUTCMonth(0, 1);
  return period === 'day' ? date.getTime() : date.setUTCDate(1);
}

/** Looks a zone's offset up twice a day, and more often only on a day when it changes. */
function offsetsOf(zone: string): (time: number) => number {
  const known = new Map<number, number>();
  const at = (time: number): number =>
    known.get(time) ??
    (known
      .set(time, 1000 * Number(offsetSeconds(zoneOffset(zone, BigInt(time / 1000)))))
      .get(time) as number);

  return (time) => {
    const day = Math.floor(time / DAY) * DAY;
    return at(day) === at(day + DAY) ? at(day) : at(Math.floor(time / QUARTER_HOUR) * QUARTER_HOUR);
  };
}

/** A point for each period of the column's own calendar, at the start of it and with its first row. */
export async function resampled(
  series: Series,
  { period, aggregate }: Wishes,
  yScale: Scale,
): Promise<Points> {
  const type = series.x?.table.column(series.x.column).type;
  if (type?.kind !== 'time') throw new Fault('only a line against times can be resampled');
  const offset = type.zone && type.zone !== 'UTC' ? offsetsOf(type.zone) : () => 0;

  const periods = new Map<number, { sum: number; count: number; row: number }>();
  let [count, skipped, lastDay] = [0, 0, NaN];
  let last = { sum: 0, count: 0, row: 0 };
  for await (const { x = [], y, rows } of numbersOf(series)) {
    count += x.length;
    for (let at = 0; at < x.length; at++) {
      const time = x[at] as number;
      if (!(Math.abs(time) < 8e15) || !Number.isFinite(y[at])) {
        skipped++;
        continue;
      }

      const day = Math.floor((time + offset(time)) / DAY);
      if (day !== lastDay) {
        const start = startOf((lastDay = day), period);
        periods.set(
          start,
          (last = periods.get(start) ?? { sum: 0, count: 0, row: rowAt(rows, at) }),
        );
      }
      last.sum += y[at] as number;
      last.count++;
    }
    if (periods.size > MOST_PERIODS)
      throw new Fault(
        `the times span more than ${MOST_PERIODS} ${period}s; choose a longer period`,
      );
  }

  const points = [...periods]
    .sort(([a], [b]) => a - b)
    .map(([x, own]) => ({
      x,
      row: own.row,
      error: NaN,
      y: aggregate === 'mean' ? own.sum / own.count : own[aggregate],
    }));
  const columns = columnsOf(points, { ...series, errors: undefined }, yScale);
  skipped += points.filter(({ y }) => !isShown(y, yScale)).length;
  return {
    ...columns,
    xExtent: new Extent('linear').add(columns.x).range,
    count,
    skipped,
    isReduced: false,
  };
}
