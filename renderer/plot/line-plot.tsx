import { CurveType, GlyphType } from '@h5web/lib';
import { Layers } from 'lucide-react';
import { useRef, type ReactNode } from 'react';

import { baseName } from '../../protocol/path';
import { AGGREGATES, PERIODS, type Points, type Range, type Scale } from '../../protocol/plot';
import { counted } from '../../protocol/quantities';
import { attempt } from '../alerts/alerts';
import { IconButton } from '../controls/icon-button';
import { useSize } from '../scrolling/use-size';
import { around, extentOf, figureText, type Axis } from './axis';
import { curveColour } from './colours';
import { Picker } from './controls';
import { isoText } from './coordinates';
import { exactRows, POINT_NAMES, saveValues } from './export-values';
import { Frame, Trace } from './frame';
import { addOverlay } from './overlay-dialog';
import { PlotLayout, skippedNote } from './plot-layout';
import { Legend, NONE, optionsOf, XTools, YTools, type SeriesProps } from './series-tools';
import { usePointCursor } from './use-point-cursor';
import { useReplies, ZOOMING_MS } from './use-replies';

const MOST_MARKED = 150;
const PERIOD_LENGTHS = { day: 10, month: 7, year: 4 };

function extentInView(
  { x, y, errors }: Points,
  [low, high]: Range,
  scale: Scale,
): (Range | undefined)[] {
  const isAny = x.some((value) => value >= low && value <= high);
  const ends = (sign: number) =>
    y.map((value, at) =>
      isAny && !((x[at] ?? NaN) >= low && (x[at] ?? NaN) <= high)
        ? NaN
        : value + sign * (errors?.[at] || 0),
    );
  return (errors ? [0, -1, 1] : [0]).map((sign) => extentOf(ends(sign), scale));
}

function LineTools(props: SeriesProps) {
  const { series, hints, state, set } = props;
  const { names, ys, errors, xAxis } = series;
  const { resample } = state;
  const rest = names.filter((name) => !ys.includes(name));
  const given: [string, string][] =
    hints.errors === undefined ? [] : [['', baseName(hints.errors)]];

  return (
    <>
      <XTools {...props} />
      <YTools {...props} />
      {rest.length > 0 && (
        <Picker
          isBare
          label="Add a column"
          value={NONE}
          options={[[NONE, 'Add…'], ...optionsOf(rest)]}
          onChange={(name) => set({ ys: [...ys, name] })}
        />
      )}
      {rest.length + given.length > 0 && (
        <Picker
          label="Errors"
          value={errors ?? NONE}
          options={[[NONE, 'none'], ...given, ...optionsOf(rest)]}
          onChange={(name) => set({ errors: name === NONE ? null : name })}
        />
      )}
      {xAxis.isTime && (
        <span className="plot-group">
          <Picker
            label="Resample"
            value={resample?.period ?? 'no'}
            options={['no', ...PERIODS]}
            onChange={(period) =>
              set({
                resample: period === 'no' ? undefined : { aggregate: 'mean', ...resample, period },
                window: { x: state.window.x },
              })
            }
          />
          {resample && (
            <Picker
              isBare
              label="Aggregate"
              value={resample.aggregate}
              options={AGGREGATES}
              onChange={(aggregate) => set({ resample: { ...resample, aggregate } })}
            />
          )}
        </span>
      )}
      <IconButton
        icon={Layers}
        label="Overlay another dataset…"
        onClick={() => void attempt(undefined, () => addOverlay(props))}
      />
    </>
  );
}

export function LinePlot(props: SeriesProps): ReactNode {
  const { series, hints, state, set } = props;
  const { window, xScale, yScale, part } = state;
  const { curves, xAxis, yAxis } = series;
  const resample = xAxis.isTime ? state.resample : undefined;

  const holder = useRef<HTMLDivElement>(null);
  const pixels = Math.min(8192, 128 * Math.ceil((useSize(holder).width * devicePixelRatio) / 128));
  const asked = curves.map(({ label, ...sources }) => ({
    ...sources,
    xScale,
    yScale,
    part,
    pixels,
    resample,
  }));
  const whole = useReplies('plotLine', pixels > 0 ? asked : [], ZOOMING_MS);
  const needsDetail = window.x && whole.replies.some(({ isReduced }) => isReduced);
  const detail = useReplies(
    'plotLine',
    needsDetail ? asked.map((one) => ({ ...one, window: window.x })) : [],
    ZOOMING_MS,
  );
  const points =
    needsDetail && detail.replies.length === whole.replies.length ? detail.replies : whole.replies;

  const x: Axis = {
    ...xAxis,
    scale: xScale,
    range:
      window.x ??
      around(
        whole.replies.map(({ xExtent }) => xExtent),
        xScale,
        0.01,
      ),
  };
  const y: Axis = {
    ...yAxis,
    scale: yScale,
    range:
      window.y ??
      around(
        points.flatMap((own) => extentInView(own, x.range, yScale)),
        yScale,
      ),
  };
  const periodOf = (time: number): string =>
    isoText(time).slice(0, PERIOD_LENGTHS[resample?.period ?? 'day']);
  const { cursor, readout, gestures } = usePointCursor(props, {
    ...{ curves, points, x, y, isLine: true },
    describe:
      resample &&
      (({ label }, [time, value]) =>
        `${periodOf(time)}   ${resample.aggregate} of ${label} ${figureText(value)}`),
  });

  async function exportValues(): Promise<void> {
    const rows = [];
    for (const [at, own] of points.entries()) {
      const curve = curves[at];
      if (curve && resample)
        rows.push(
          Array.from(own.x, (time, place) => [curve.label, periodOf(time), own.y[place] ?? NaN]),
        );
      else if (curve) rows.push(await exactRows(curve, own));
    }
    await saveValues(baseName(hints.path), [
      resample ? ['series', resample.period, resample.aggregate] : POINT_NAMES,
      ...rows.flat(),
    ]);
  }

  const total = (key: 'count' | 'skipped'): number =>
    points.reduce((sum, own) => sum + own[key], 0);
  const isReduced = points.some((own) => own.isReduced);
  const notes = [
    points.length > 0 &&
      counted(total('count'), 'point') + (isReduced ? ', least and most per pixel' : ''),
    skippedNote(total('skipped'), xScale, yScale),
  ];
  return (
    <PlotLayout
      of={props}
      tools={<LineTools {...props} />}
      loads={[whole, detail]}
      onJump={gestures.onActivate}
      {...{ readout, notes, exportValues }}
    >
      {curves.length > 1 && <Legend {...props} />}
      <Frame
        label="Line plot"
        title={hints.title === hints.path ? undefined : hints.title}
        isAlongX
        onWindow={(next) => set({ window: next })}
        {...{ x, y, window, cursor, holder, ...gestures }}
      >
        {points.map((own, at) => (
          <Trace
            key={at}
            {...{ x, y, abscissas: own.x, ordinates: own.y, errors: own.errors }}
            color={curveColour(at)}
            showErrors={own.errors !== undefined && !own.isReduced}
            curveType={
              own.x.length <= MOST_MARKED || own.skipped > 0
                ? CurveType.LineAndGlyphs
                : CurveType.LineOnly
            }
            glyphType={GlyphType.Circle}
            glyphSize={own.x.length <= MOST_MARKED ? 5 : 2}
            width={own.isReduced ? 1.2 : 1.6}
          />
        ))}
      </Frame>
    </PlotLayout>
  );
}
