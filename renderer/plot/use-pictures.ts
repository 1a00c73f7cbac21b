/** The whole plane at the resolution of the screen, and over it what is in view at that resolution. */
import { useMemo } from 'react';

import { roomy, type Range, type Scale, type Tile } from '../../protocol/plot';
import type { Params } from '../../protocol/requests';
import type { Span, View } from '../../protocol/view';
import { useSettings } from '../settings/settings';
import { extentOf } from './axis';
import { colourMapOf, fromChannels, fromPalette, mapped } from './colours';
import type { KindProps } from './plot-layout';
import type { Picture } from './raster';
import { useReplies, ZOOMING_MS, type Replies } from './use-replies';

export interface Colouring {
  /** The views of red, green, blue and opacity, or the one of the values. */
  views: View[];
  /** Whether the file gives the colours, so that no colour map does. */
  isGiven: boolean;
  canBeGiven: boolean;
}

export interface Pictures {
  pictures: Picture[];
  loads: Replies<'plotTile'>[];
  whole: Tile | undefined;
  /** The one that is on top. */
  shown: Tile | undefined;
  /** The scale that is in use, the range of the values on it, and that of the colours. */
  scale: Scale;
  extent: Range | undefined;
  limits: Range;
  colourMap: ReturnType<typeof colourMapOf>;
}

export function colouringOf({ view, table, hints, state }: KindProps): Colouring {
  const { axes = [] } = table;
  const plane = view.plane ?? table.plane;
  const axis = hints.channelAxis ?? axes.length - 1;
  const size = axes[axis]?.size ?? 0;

  const hasChannels =
    plane !== undefined &&
    (size === 3 || size === 4) &&
    axis !== plane.rowAxis &&
    axis !== plane.columnAxis;
  const canBeGiven = hasChannels || hints.palette !== undefined;
  const isGiven = canBeGiven && (state.isColour ?? hints.isPicture);
  const views =
    isGiven && hasChannels
      ? Array.from({ length: size }, (_, channel) => ({
          ...view,
          plane: { ...plane, at: plane.at.with(axis, channel) },
        }))
      : [view];
  return { views, isGiven, canBeGiven };
}

/** `inView` is left out where all is. */
export function usePictures(
  props: KindProps,
  { views, isGiven }: Colouring,
  pixels: { width: number; height: number },
  inView: { rows: Span; columns: Span } | undefined,
): Pictures {
  const { tab, table, hints, state } = props;
  const {
    part,
    keepsPeaks,
    colourScale,
    limits: [low, high],
  } = state;
  const usualMap = useSettings((settings) => settings.colourMap);
  const colourMap = colourMapOf(state.colourMap ?? usualMap);

  const pooling = isGiven && views.length === 1 ? 'first' : keepsPeaks && !isGiven ? 'max' : 'mean';
  const tilesOf = (area: NonNullable<typeof inView>): Params<'plotTile'>[] =>
    pixels.width * pixels.height > 0
      ? views.map((view) => ({ document: tab.document, view, part, pooling, ...pixels, ...area }))
      : [];
  const all = useReplies(
    'plotTile',
    tilesOf({
      rows: { start: 0, count: table.rowCount },
      columns: { start: 0, count: table.columnCount },
    }),
  );
  const [whole] = all.replies;
  const isCoarse = whole !== undefined && whole.steps[0] * whole.steps[1] > 1;
  const near = useReplies('plotTile', inView && isCoarse ? tilesOf(inView) : [], ZOOMING_MS);

  const [scale, extent] = useMemo((): [Scale, Range | undefined] => {
    const values = whole?.values ?? new Float64Array(0);
    const own = extentOf(values, colourScale);
    return own ? [colourScale, own] : ['linear', extentOf(values, 'linear')];
  }, [whole, colourScale]);
  const isSound = (limit: number | undefined): limit is number =>
    limit !== undefined && (scale !== 'log' || limit > 0);
  const first = isSound(low) ? low : Math.min(extent?.[0] ?? 1, isSound(high) ? high : Infinity);
  const [least, most] = roomy(
    [first, Math.max(first, isSound(high) ? high : (extent?.[1] ?? 1))],
    scale,
  );

  const paint = useMemo(() => {
    const brightest = Math.max(
      ...all.replies.map(({ values }) => (isGiven && extentOf(values, 'linear')?.[1]) || 0),
    );
    const full =
      brightest <= 1 &&
      all.replies.some(({ values }) => values.some((value) => value > 0 && value < 1))
        ? 1
        : brightest <= 255
          ? 255
          : brightest;
    return ([tile, ...others]: Tile[]): Picture[] => {
      if (!tile || tile.values.length === 0) return [];
      const { values, width, height, rows, columns, steps } = tile;
      const channels = [tile, ...others].map((channel) => channel.values);
      const given =
        others.length > 0
          ? fromChannels(channels, full)
          : isGiven && hints.palette && fromPalette(values, hints.palette);
      const edges = ({ start }: Span, cells: number): Range => [start - 0.5, start + cells - 0.5];
      return [
        {
          pixels: given || mapped(values, [least, most], scale, colourMap),
          width,
          height,
          x: edges(columns, width * steps[1]),
          y: edges(rows, height * steps[0]),
        },
      ];
    };
  }, [all.replies, isGiven, hints.palette, least, most, scale, colourMap]);

  // A close view of another frame must not lie over this one.
  const isSameFrame = JSON.stringify(near.asked[0]?.view) === JSON.stringify(all.asked[0]?.view);
  const [under, over] = [
    useMemo(() => paint(all.replies), [paint, all.replies]),
    useMemo(() => paint(near.replies), [paint, near.replies]),
  ];
  const shown = (isSameFrame && near.replies[0]) || whole;
  return {
    pictures: isSameFrame ? [...under, ...over] : under,
    loads: [all, near],
    whole,
    shown,
    scale,
    extent,
    limits: [least, most],
    colourMap,
  };
}
