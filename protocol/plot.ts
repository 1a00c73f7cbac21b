/** The requests of the plots. To a plot a time is milliseconds since 1970, and a duration seconds. */
import { z } from 'zod';

import { planeSchema, spanSchema, viewSchema } from './view';

export const SCALES = ['linear', 'log', 'symlog'] as const;
export const PARTS = ['amplitude', 'phase', 'real', 'imaginary'] as const;
export const PERIODS = ['day', 'month', 'year'] as const;
export const AGGREGATES = ['mean', 'sum', 'count'] as const;

/** Up to this many points are drawn one by one. */
export const MOST_POINTS = 10_000;

const position = z.int().nonnegative();
const pixels = z.int().min(1).max(8192);
const double = z.custom<number>((value) => typeof value === 'number');
const doubles = z.custom<Float64Array>((value) => value instanceof Float64Array);
const range = z.tuple([z.number(), z.number()]);
const scale = z.enum(SCALES);
const part = z.enum(PARTS).optional();
const inDocument = z.object({ document: z.string() });
const inPlane = inDocument.extend({ view: viewSchema, part });
const cell = z.object({ row: position, column: position });

/** A column. Those that go with `y` are read by its row numbers, whatever table they are in. */
const sourceSchema = z.object({ view: viewSchema, column: position });

const axisSchema = z.object({
  label: z.string(),
  /** Its coordinates, or the edges between them, and the dataset that has them. */
  values: doubles.optional(),
  source: sourceSchema.optional(),
  isTime: z.boolean().optional(),
});

/** What the file says of how to plot an object. */
const hintsSchema = z.object({
  /** Of the values: the object itself, or a group's default signal. */
  path: z.string(),
  title: z.string(),
  label: z.string(),
  plane: planeSchema.optional(),
  /** One for each dimension of an array. */
  axes: z.array(axisSchema),
  errors: z.string().optional(),
  auxiliary: z.array(
    z.object({ path: z.string(), label: z.string(), errors: z.string().optional() }),
  ),
  /** The axis along which red, green, blue and perhaps opacity lie. */
  channelAxis: position.optional(),
  /** Red, green and blue for each value. */
  palette: z.array(z.number()).optional(),
  isPicture: z.boolean(),
  isComplex: z.boolean(),
});

const pointsSchema = z.object({
  x: doubles,
  /** NaN breaks a line. */
  y: doubles,
  rows: doubles,
  errors: doubles.optional(),
  /** Of all rows; missing where none has a place on the axis. */
  xExtent: range.optional(),
  /** How many rows lie in the window, and how many of those have no value that the scale can show. */
  count: z.number(),
  skipped: z.number(),
  isReduced: z.boolean(),
});

const tileSchema = z.object({
  /** Row by row, with NaN where there is no value. */
  values: doubles,
  width: z.number(),
  height: z.number(),
  /** The cells that one value stands for, down and across. */
  steps: range,
  rows: spanSchema,
  columns: spanSchema,
  isSampled: z.boolean(),
});

export const plotRequests = {
  plotHints: {
    params: inDocument.extend({ path: z.string(), mode: viewSchema.shape.mode }),
    reply: hintsSchema,
  },
  /** A job. Of many points it gives the least and the most in each pixel. Without `x`, that is the row. */
  plotLine: {
    params: inDocument.extend({
      y: sourceSchema,
      x: sourceSchema.optional(),
      errors: sourceSchema.optional(),
      part,
      xScale: scale,
      yScale: scale,
      window: range.optional(),
      pixels,
      resample: z.object({ period: z.enum(PERIODS), aggregate: z.enum(AGGREGATES) }).optional(),
    }),
    reply: pointsSchema,
  },
  /** A job. Of many points it gives `density`: how many lie in each of `width` × `height` cells, from the bottom left. */
  plotScatter: {
    params: inDocument.extend({
      y: sourceSchema,
      x: sourceSchema.optional(),
      xScale: scale,
      yScale: scale,
      window: z.object({ x: range, y: range }).optional(),
      width: pixels,
      height: pixels,
    }),
    reply: pointsSchema.extend({
      window: z.object({ x: range, y: range }).optional(),
      density: doubles.optional(),
      width: z.number(),
    }),
  },
  /** A job. As in NumPy, the last bin includes its upper edge. */
  plotHistogram: {
    params: inDocument.extend({
      y: sourceSchema,
      part,
      xScale: scale,
      window: range.optional(),
      bins: pixels,
    }),
    reply: z.object({ edges: doubles, counts: doubles, count: z.number(), skipped: z.number() }),
  },
  /** A job. It has at most `width` × `height` values. */
  plotTile: {
    params: inPlane.extend({
      rows: spanSchema,
      columns: spanSchema,
      width: pixels,
      height: pixels,
      pooling: z.enum(['mean', 'max', 'first']),
    }),
    reply: tileSchema,
  },
  /** A job. The cells nearest to a line. */
  plotProfile: {
    params: inPlane.extend({ from: cell, to: cell }),
    reply: z.object({ distances: doubles, values: doubles }),
  },
  /** A job. Over the finite values. The deviation is the population's. */
  plotRegion: {
    params: inPlane.extend({ rows: spanSchema, columns: spanSchema }),
    reply: z.object({
      count: z.number(),
      sum: double,
      mean: double,
      deviation: double,
      min: double,
      max: double,
    }),
  },
  /** The exact values of some rows, as the grid writes them. */
  plotTexts: {
    params: inDocument.extend({
      sources: z.array(sourceSchema).max(8),
      rows: z.array(position).max(4 * MOST_POINTS),
    }),
    reply: z.array(z.array(z.string())),
  },
};

export type Scale = (typeof SCALES)[number];
export type Part = (typeof PARTS)[number];
export type Range = z.infer<typeof range>;
export type PlotSource = z.infer<typeof sourceSchema>;
export type PlotAxis = z.infer<typeof axisSchema>;
export type PlotHints = z.infer<typeof hintsSchema>;
export type Points = z.infer<typeof pointsSchema>;
export type Tile = z.infer<typeof tileSchema>;

/** To a line on which the scale is even, and back. A value that has no place there gives no finite number. */
export const TRANSFORMS: Record<
  Scale,
  { to: (value: number) => number; from: (place: number) => number }
> = {
  linear: { to: (value) => value, from: (place) => place },
  log: { to: Math.log, from: Math.exp },
  symlog: {
    to: (value) => Math.sign(value) * Math.log1p(Math.abs(value)),
    from: (place) => Math.sign(place) * Math.expm1(Math.abs(place)),
  },
};

/** A range that has a length, also for constant data. */
export function roomy([low, high]: Range, on: Scale): Range {
  if (low < high) return [low, high];
  const margin = Math.abs(low) < 1e9 ? 0.5 : Math.abs(low) * 1e-9;
  return on === 'log' ? [low / 2, low * 2] : [low - margin, low + margin];
}

/** A table has its axes among its columns. */
export function tableHints(path: string): PlotHints {
  return {
    path,
    title: path,
    label: '',
    axes: [],
    auxiliary: [],
    isPicture: false,
    isComplex: false,
  };
}
