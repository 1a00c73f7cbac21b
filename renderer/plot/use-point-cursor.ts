/** The point that the pointer or the keys are on, and its exact values. */
import { useState } from 'react';

import type { Points, Range } from '../../protocol/plot';
import { shareOf, type Axis } from './axis';
import { withoutFilter } from './export-values';
import { jumpToCell } from './jump';
import type { PlotProps } from './plot';
import type { Curve } from './plot-state';
import type { Gestures } from './use-gestures';
import { useReplies } from './use-replies';

const LARGE_STEP = 25;
/** Along a line, the distance across counts this much more than that up and down. */
const ALONG_LINE = 4;

export interface PointCursor {
  cursor: Range | undefined;
  readout: string;
  gestures: Pick<Gestures, 'onPoint' | 'onStep' | 'onActivate'>;
}

interface Drawn {
  curves: Curve[];
  points: Points[];
  x: Axis;
  y: Axis;
  isLine?: boolean;
  /** For points that stand for many rows. */
  describe?: ((curve: Curve, point: Range) => string) | undefined;
}

export function usePointCursor(
  plot: PlotProps,
  { curves, points, x, y, isLine, describe }: Drawn,
): PointCursor {
  const [place, setPlace] = useState<{ curve: number; row: number }>();
  const [curve, own] = [curves[place?.curve ?? -1], points[place?.curve ?? -1]];
  const at = (place && own?.rows.indexOf(place.row)) ?? -1;
  const cursor: Range | undefined =
    own && at >= 0 ? [own.x[at] ?? NaN, own.y[at] ?? NaN] : undefined;

  const sources = [curve?.y, curve?.x, curve?.errors]
    .filter((source) => source !== undefined)
    .map(withoutFilter);
  const { replies, asked } = useReplies(
    'plotTexts',
    curve && place && cursor && !describe
      ? [{ document: curve.document, sources, rows: [place.row] }]
      : [],
  );
  const [value, ...rest] = replies[0]?.map(([text]) => text || 'missing') ?? [];
  const exact = value && [
    `row ${asked[0]?.rows[0]}`,
    curve?.x && `${x.label.replace(' (UTC)', '')} ${rest[0]}`,
    `${curve?.label} ${value}${curve?.errors ? ` ± ${rest.at(-1)}` : ''}`,
  ];

  function onPoint(point: Range): void {
    const [across, up] = [shareOf(x, point[0]), shareOf(y, point[1])];
    let [least, nearest] = [Infinity, place];
    points.forEach(({ x: xs, y: ys, rows }, number) =>
      xs.forEach((own, offset) => {
        const distance =
          ((isLine ? ALONG_LINE : 1) * (shareOf(x, own) - across)) ** 2 +
          (shareOf(y, ys[offset] ?? NaN) - up) ** 2;
        if (distance < least)
          [least, nearest] = [distance, { curve: number, row: rows[offset] ?? 0 }];
      }),
    );
    if (nearest?.curve !== place?.curve || nearest?.row !== place?.row) setPlace(nearest);
  }

  function onStep([right, up]: Range, isLarge: boolean): void {
    const number = Math.max(0, Math.min(points.length - 1, (place?.curve ?? 0) - up));
    const { rows, x: xs } = points[number] ?? {};
    const from =
      at >= 0
        ? at + right * (isLarge ? LARGE_STEP : 1)
        : (xs?.findIndex((own) => own >= x.range[0]) ?? 0);
    const row = rows?.[Math.max(0, Math.min(rows.length - 1, from))];
    if (row !== undefined) setPlace({ curve: number, row });
  }

  const onActivate =
    curve && place && cursor && (() => jumpToCell(plot, curve.document, curve.y, place.row));
  const readout =
    !curve || !cursor
      ? ''
      : (describe?.(curve, cursor) ?? (exact || []).filter(Boolean).join('   '));
  return { cursor, readout, gestures: { onPoint, onStep, onActivate } };
}
