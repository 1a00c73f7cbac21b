import { MOST_POINTS, roomy } from '../../../protocol/plot';
import type { Params, Reply } from '../../../protocol/requests';
import { columnsOf, isShown, pointAt, type Point } from './points';
import { allX, Extent, numbersOf, stepsOf, xAt, type Series } from './series';

type Wishes = Omit<Params<'plotScatter'>, 'document' | 'x' | 'y'>;

async function wholeWindow(series: Series, { xScale, yScale }: Wishes): Promise<Wishes['window']> {
  const [across, up] = [new Extent(xScale), new Extent(yScale)];
  for await (const numbers of numbersOf(series)) {
    across.add(allX(numbers));
    up.add(numbers.y);
  }
  return across.range && up.range && { x: roomy(across.range, xScale), y: roomy(up.range, yScale) };
}

export async function plotScatter(series: Series, wishes: Wishes): Promise<Reply<'plotScatter'>> {
  const { xScale, yScale, width, height } = wishes;
  const window = wishes.window ?? (await wholeWindow(series, wishes));
  const [columnsOfX, rowsOfY] = [
    stepsOf(window?.x ?? [1, 2], xScale, width),
    stepsOf(window?.y ?? [1, 2], yScale, height),
  ];

  const density = new Float64Array(width * height);
  const points: Point[] = [];
  let count = 0;
  let skipped = 0;
  for await (const numbers of numbersOf(series)) {
    const [columns, rows] = [columnsOfX(allX(numbers)), rowsOfY(numbers.y)];
    for (let at = 0; at < rows.length; at++) {
      const column = columns[at] as number;
      const row = rows[at] as number;
      if (column >= 0 && row >= 0) {
        (density[row * width + column] as number)++;
        if (++count <= MOST_POINTS) points.push(pointAt(numbers, at));
      } else if (!isShown(xAt(numbers, at), xScale) || !isShown(numbers.y[at] as number, yScale))
        skipped++;
    }
  }

  const isReduced = count > MOST_POINTS;
  return {
    ...columnsOf(isReduced ? [] : points, series, yScale),
    window,
    width,
    count: count + skipped,
    skipped,
    isReduced,
    density: isReduced ? density : undefined,
  };
}
