import { roomy, TRANSFORMS, type Range } from '../../../protocol/plot';
import type { Params, Reply } from '../../../protocol/requests';
import { isShown } from './points';
import { Extent, numbersOf, stepsOf, type Series } from './series';

type Wishes = Pick<Params<'plotHistogram'>, 'xScale' | 'window' | 'bins'>;

/** Each bin of integers holds equally many of them, or the bars would form a comb. */
function edgesOf([low, high]: Range, { xScale, bins }: Wishes, isWhole: boolean): Float64Array {
  if (isWhole && xScale === 'linear' && Math.max(-low, high) < 2 ** 50) {
    const [first, span] = [Math.round(low), Math.round(high) - Math.round(low) + 1];
    const width = Math.ceil(span / bins);
    return new Float64Array(Math.ceil(span / width) + 1).map((_, at) => first - 0.5 + at * width);
  }

  const [{ to, from }, [first, last]] = [TRANSFORMS[xScale], roomy([low, high], xScale)];
  const step = (to(last) - to(first)) / bins;
  return new Float64Array(bins + 1).map((_, at) =>
    at === 0 ? first : at === bins ? last : from(to(first) + at * step),
  );
}

export async function plotHistogram(
  series: Series,
  wishes: Wishes,
): Promise<Reply<'plotHistogram'>> {
  const { xScale, window } = wishes;
  const extent = new Extent(xScale);
  for await (const { y } of window ? [] : numbersOf(series)) extent.add(y);

  const { kind } = series.y.table.column(series.y.column).type;
  const edges = edgesOf(
    window ?? extent.range ?? [1, 1],
    wishes,
    kind === 'integer' || kind === 'boolean',
  );
  const counts = new Float64Array(edges.length - 1);
  const binsOf = stepsOf([edges[0] as number, edges.at(-1) as number], xScale, counts.length);

  let skipped = 0;
  for await (const { y } of numbersOf(series)) {
    const bins = binsOf(y);
    for (let at = 0; at < bins.length; at++) {
      const value = y[at] as number;
      let bin = bins[at] as number;
      if (bin < 0) {
        if (!isShown(value, xScale)) skipped++;
        continue;
      }

      // Rounding may put a value on an edge into the wrong bin.
      if (value < (edges[bin] as number)) bin--;
      else if (bin + 1 < counts.length && value >= (edges[bin + 1] as number)) bin++;
      (counts[bin] as number)++;
    }
  }
  return { edges, counts, count: counts.reduce((sum, count) => sum + count) + skipped, skipped };
}
