import { useState, type ReactNode } from 'react';

import { baseName } from '../../protocol/path';
import type { Range } from '../../protocol/plot';
import { counted } from '../../protocol/quantities';
import { clamp } from '../scrolling/clamp';
import { around, figureText, type Axis } from './axis';
import { curveColour } from './colours';
import { Picker, ScalePicker } from './controls';
import { isoText } from './coordinates';
import { saveValues } from './export-values';
import { boxPath, Frame, type Project } from './frame';
import { PlotLayout, skippedNote } from './plot-layout';
import { YTools, type SeriesProps } from './series-tools';
import { useReplies, ZOOMING_MS } from './use-replies';

const BINS = ['10', '20', '30', '60', '100', '200', '500'];

export function HistogramPlot(props: SeriesProps): ReactNode {
  const { series, hints, state, set } = props;
  const { window, yScale, bins, part } = state;
  const { yAxis: values } = series;
  const xScale = values.isTime ? 'linear' : state.xScale;

  const load = useReplies(
    'plotHistogram',
    series.curves
      .slice(0, 1)
      .map(({ document, y }) => ({ document, y, part, xScale, bins, window: window.x })),
    ZOOMING_MS,
  );
  const {
    edges = new Float64Array(0),
    counts = new Float64Array(0),
    count = 0,
    skipped = 0,
  } = load.replies[0] ?? {};
  const edge = (at: number): number => edges[at] ?? NaN;
  const edgeText = (at: number): string =>
    values.isTime ? isoText(edge(at)) : figureText(edge(at));

  const x: Axis = {
    ...values,
    scale: xScale,
    range:
      window.x ??
      around([edges.length > 0 ? [edge(0), edge(counts.length)] : undefined], xScale, 0.02),
  };
  const y: Axis = {
    label: 'count',
    scale: yScale,
    range: window.y ?? [
      yScale === 'log' ? 0.5 : 0,
      Math.max(1, ...counts) * (yScale === 'log' ? 1.5 : 1.05),
    ],
  };

  const [chosen, setChosen] = useState<number>();
  const bin = chosen !== undefined && chosen < counts.length ? chosen : undefined;
  const choose = (at: number): void => setChosen(clamp(at, 0, Math.max(0, counts.length - 1)));
  const cursor: Range | undefined =
    bin === undefined ? undefined : [(edge(bin) + edge(bin + 1)) / 2, counts[bin] ?? 0];
  const bars = (project: Project) => (
    <path
      className="plot-bars"
      fill={curveColour(0)}
      d={Array.from(counts, (height, at) =>
        height > 0 ? boxPath(project([edge(at), y.range[0]]), project([edge(at + 1), height])) : '',
      ).join('')}
    />
  );

  const tools = (
    <>
      <YTools {...props} label="Of" />
      {!values.isTime && (
        <ScalePicker
          label="X scale"
          value={xScale}
          onChange={(scale) => set({ xScale: scale, window: {} })}
        />
      )}
      <Picker
        label="Bins"
        value={String(bins)}
        options={BINS}
        onChange={(text) => set({ bins: Number(text) })}
      />
      <ScalePicker
        isBare={false}
        label="Counts"
        value={yScale}
        onChange={(scale) => set({ yScale: scale, window: { x: window.x } })}
      />
    </>
  );
  const exportValues = () =>
    saveValues(baseName(hints.path), [
      ['from', 'to', 'count'],
      ...Array.from(counts, (height, at) => [
        ...[at, at + 1].map((own) => (values.isTime ? edgeText(own) : edge(own))),
        height,
      ]),
    ]);
  return (
    <PlotLayout
      of={props}
      loads={[load]}
      readout={
        bin === undefined
          ? ''
          : `${edgeText(bin)} to ${edgeText(bin + 1)}   ${counted(counts[bin] ?? 0, 'value')}`
      }
      notes={[!load.pending && counted(count, 'value'), skippedNote(skipped, xScale)]}
      {...{ tools, exportValues }}
    >
      <Frame
        label="Histogram"
        isAlongX
        marks={bars}
        onWindow={(next) => set({ window: next })}
        onPoint={([value]) => choose(edges.findLastIndex((one) => one <= value))}
        onStep={([right]) => choose(bin === undefined ? 0 : bin + right)}
        {...{ x, y, window, cursor }}
      />
    </PlotLayout>
  );
}
