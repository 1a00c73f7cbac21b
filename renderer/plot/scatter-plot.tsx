import { ColorBar, CurveType, GlyphType, ScaleType } from '@h5web/lib';
import { useMemo, useRef, useState, type ReactNode } from 'react';

import { baseName } from '../../protocol/path';
import type { Range } from '../../protocol/plot';
import { counted } from '../../protocol/quantities';
import { useSize } from '../scrolling/use-size';
import { useSettings } from '../settings/settings';
import { around, extentOf, figureText, shareOf, valueAt, type Axis } from './axis';
import { colourMapOf, curveColour, mapped } from './colours';
import { isoText } from './coordinates';
import { exactRows, POINT_NAMES, saveValues } from './export-values';
import { Frame, Trace } from './frame';
import { PlotLayout, skippedNote } from './plot-layout';
import { Raster } from './raster';
import { XTools, YTools, type SeriesProps } from './series-tools';
import { usePointCursor } from './use-point-cursor';
import { useReplies, ZOOMING_MS } from './use-replies';

const CELL_PIXELS = 3;

export function ScatterPlot(props: SeriesProps): ReactNode {
  const { series, hints, state, set } = props;
  const { window, xScale, yScale } = state;
  const curves = series.curves.slice(0, 1).map((curve) => ({ ...curve, errors: undefined }));
  const colourMap = colourMapOf(useSettings((settings) => settings.colourMap));

  // The width of the colour bar does not count, or its coming and going would ask again.
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const [width = 0, height = 0] = [size.width, size.height].map(
    (side) => 16 * Math.ceil(side / CELL_PIXELS / 16),
  );
  const zoomed = window.x && window.y && { x: window.x, y: window.y };
  const load = useReplies(
    'plotScatter',
    width * height > 0
      ? curves.map(({ label, ...sources }) => ({
          ...sources,
          xScale,
          yScale,
          width,
          height,
          window: zoomed,
        }))
      : [],
    ZOOMING_MS,
  );
  const [reply] = load.replies;

  const x: Axis = {
    ...series.xAxis,
    scale: xScale,
    range: window.x ?? around([reply?.window?.x], xScale, 0.02),
  };
  const y: Axis = {
    ...series.yAxis,
    scale: yScale,
    range: window.y ?? around([reply?.window?.y], yScale, 0.02),
  };
  const { cursor, readout, gestures } = usePointCursor(props, {
    curves,
    points: load.replies,
    x,
    y,
  });

  const density = useMemo(() => {
    if (!reply?.density || !reply.window) return undefined;
    const counts: Range = [1, Math.max(2, extentOf(reply.density, 'log')?.[1] ?? 0)];
    const pixels = mapped(reply.density, counts, 'log', colourMap);
    return {
      counts,
      values: reply.density,
      pixels,
      width: reply.width,
      height: pixels.length / reply.width,
      ...reply.window,
    };
  }, [reply, colourMap]);

  const [pointed, setPointed] = useState<Range>();
  const [across, up] = [
    { ...x, range: density?.x ?? x.range },
    { ...y, range: density?.y ?? y.range },
  ];
  const textOf = (axis: Axis, value: number): string =>
    axis.isTime ? isoText(value) : figureText(value);
  function countText(point: Range): string {
    const [column, row] = [shareOf(across, point[0]), shareOf(up, point[1])];
    const isInside = density && [column, row].every((share) => share >= 0 && share < 1);
    const count = isInside
      ? density.values[
          Math.floor(row * density.height) * density.width + Math.floor(column * density.width)
        ]
      : 0;
    return `${counted(count ?? 0, 'point')} near ${x.label} ${textOf(x, point[0])}, ${y.label} ${textOf(y, point[1])}`;
  }

  async function exportValues(): Promise<void> {
    const [name, [curve]] = [baseName(hints.path), curves];
    if (!density)
      return saveValues(name, [
        POINT_NAMES,
        ...(curve && reply ? await exactRows(curve, reply) : []),
      ]);

    const middle = (axis: Axis, step: number, steps: number): string =>
      textOf(axis, valueAt(axis, (step + 0.5) / steps));
    const cells = [...density.values].flatMap((count, at) =>
      count === 0
        ? []
        : [
            [
              middle(across, at % density.width, density.width),
              middle(up, Math.floor(at / density.width), density.height),
              count,
            ],
          ],
    );
    return saveValues(name, [[x.label, y.label, 'count'], ...cells]);
  }

  const notes = reply
    ? [
        counted(reply.count, 'point') + (density ? ', as their density' : ''),
        skippedNote(reply.skipped, xScale, yScale),
      ]
    : [];
  const tools = (
    <>
      <XTools {...props} />
      <YTools {...props} />
    </>
  );
  return (
    <PlotLayout
      of={props}
      loads={[load]}
      readout={density ? (pointed ? countText(pointed) : '') : readout}
      onJump={gestures.onActivate}
      {...{ tools, notes, exportValues }}
    >
      <div ref={holder} className="plot-row">
        <Frame
          label="Scatter plot"
          onWindow={(next) =>
            set({
              window:
                next.x || next.y
                  ? {
                      x: x.range,
                      y: y.range,
                      ...(next.x && { x: next.x }),
                      ...(next.y && { y: next.y }),
                    }
                  : {},
            })
          }
          {...{ x, y, window, cursor }}
          {...(density ? { onPoint: setPointed } : gestures)}
        >
          {density && <Raster picture={density} x={x} y={y} />}
          {reply && (
            <Trace
              {...{ x, y, abscissas: reply.x, ordinates: reply.y }}
              color={curveColour(0)}
              curveType={CurveType.GlyphsOnly}
              glyphType={GlyphType.Circle}
              glyphSize={reply.count > 1000 ? 3 : 6}
            />
          )}
        </Frame>
        {density && (
          <ColorBar
            domain={density.counts}
            scaleType={ScaleType.Log}
            colorMap={colourMap}
            invertColorMap={false}
            withBounds
          />
        )}
      </div>
    </PlotLayout>
  );
}
