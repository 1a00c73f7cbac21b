import { MOST_POINTS, type Range } from '../../../protocol/plot';
import type { Params } from '../../../protocol/requests';
import { pointAt, type Point } from './points';
import { allX, Extent, stepsOf, type Numbers } from './series';

export type Wishes = Pick<Params<'plotLine'>, 'xScale' | 'yScale' | 'window' | 'pixels'>;

/** By pixel, the offsets in a batch of the least value, the most, and a gap. */
type Places = [Int32Array, Int32Array, Int32Array];

/** The least and the most value in each pixel, so that no spike is lost. */
export class Envelope {
  count = 0;
  skipped = 0;
  /** Of all places that it has seen, also outside the window. */
  readonly extent: Extent;
  private readonly steps: ReturnType<typeof stepsOf>;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  /** For each pixel: its least point, its most, and one without a value. */
  private readonly kept: (Point | undefined)[][] = [[], [], []];
  private readonly all: Point[] = [];
  /** The nearest on either side, so that the line runs to the edges. */
  private before: Point | undefined;
  private after: Point | undefined;

  constructor(
    private readonly window: Range,
    private readonly wishes: Wishes,
  ) {
    this.steps = stepsOf(window, wishes.xScale, wishes.pixels);
    this.extent = new Extent(wishes.xScale);
    this.lows = new Float64Array(wishes.pixels).fill(Infinity);
    this.highs = new Float64Array(wishes.pixels).fill(-Infinity);
  }

  get isReduced(): boolean {
    return this.count > MOST_POINTS;
  }

  get points(): Point[] {
    const [lows = [], highs = [], gaps = []] = this.kept;
    const inside = this.isReduced
      ? [...this.lows.keys()].flatMap((pixel) => [
          ...new Set([lows[pixel] ?? gaps[pixel], highs[pixel]]),
        ])
      : this.all;
    return [this.before, ...inside, this.after]
      .filter((point) => point !== undefined)
      .sort((a, b) => a.x - b.x || a.row - b.row);
  }

  add(numbers: Numbers): void {
    this.count += numbers.dropped ?? 0;
    this.skipped += numbers.droppedGaps ?? 0;

    const floor = this.wishes.yScale === 'log' ? 0 : -Infinity;
    // A point is made once for each pixel and batch, and not each time that a record falls.
    const places = this.kept.map(() => new Int32Array(this.lows.length).fill(-1)) as Places;

    this.addEach(numbers, floor, places);

    places.forEach((own, kind) =>
      own.forEach(
        (at, pixel) => at >= 0 && ((this.kept[kind] as Point[])[pixel] = pointAt(numbers, at)),
      ),
    );
  }

  private addEach(numbers: Numbers, floor: number, [lowAt, highAt, gapAt]: Places): void {
    const [x, { y }, { lows, highs }] = [allX(numbers), numbers, this];
    const steps = this.steps(x);
    let outside = 0;
    let skipped = 0;
    for (let at = 0; at < steps.length; at++) {
      const pixel = steps[at] as number;
      const value = y[at] as number;
      if (pixel < 0) outside++;
      else if (value > floor && value < Infinity) {
        if (value < (lows[pixel] as number)) lows[pixel] = y[(lowAt[pixel] = at)] as number;
        if (value > (highs[pixel] as number)) highs[pixel] = y[(highAt[pixel] = at)] as number;
      } else {
        gapAt[pixel] = at;
        skipped++;
      }
    }

    this.count += steps.length - outside;
    this.skipped += skipped;
    this.extent.add(x);
    if (!this.isReduced)
      steps.forEach((pixel, at) => pixel >= 0 && this.all.push(pointAt(numbers, at)));
    if (outside > 0) this.addNeighbours(numbers, x);
  }

  private addNeighbours(numbers: Numbers, x: Float64Array): void {
    const [low, high] = this.window;
    let left = this.before?.x ?? (this.wishes.xScale === 'log' ? 0 : -Infinity);
    let right = this.after?.x ?? Infinity;
    let [leftAt, rightAt] = [-1, -1];
    for (let at = 0; at < x.length; at++) {
      const value = x[at] as number;
      if (value < low && value > left) left = x[(leftAt = at)] as number;
      else if (value > high && value < right) right = x[(rightAt = at)] as number;
    }
    if (leftAt >= 0) this.before = pointAt(numbers, leftAt);
    if (rightAt >= 0) this.after = pointAt(numbers, rightAt);
  }
}
