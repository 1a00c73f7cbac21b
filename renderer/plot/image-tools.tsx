import { Histogram, INTERPOLATORS } from '@h5web/lib';
import { ChartColumn, FlipVertical2, Mountain, Palette, Square } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';

import { PARTS, roomy, TRANSFORMS, type Range, type Scale } from '../../protocol/plot';
import { figureText, SCALE_TYPES } from './axis';
import { Picker, ScalePicker, Toggle } from './controls';
import type { KindProps } from './plot-layout';
import type { Colouring, Pictures } from './use-pictures';

const BINS = 100;
const TOOLS: [KindProps['state']['tool'], string][] = [
  ['pan', 'pans'],
  ['profile', 'draws a profile'],
  ['region', 'measures a region'],
];

type Props = KindProps & { colouring: Colouring; pictures: Pictures; isSquare: boolean };

export function ImageTools({ hints, state, set, colouring, pictures, isSquare }: Props): ReactNode {
  return (
    <>
      {hints.isComplex && (
        <Picker
          isBare
          label="Part"
          value={state.part}
          options={PARTS}
          onChange={(part) => set({ part, limits: [undefined, undefined] })}
        />
      )}
      {!colouring.isGiven && (
        <span className="plot-group">
          <Picker
            isBare
            label="Colour map"
            value={pictures.colourMap}
            options={Object.keys(INTERPOLATORS)}
            onChange={(colourMap) => set({ colourMap })}
          />
          <ScalePicker
            label="Colour scale"
            value={state.colourScale}
            onChange={(colourScale) => set({ colourScale })}
          />
          <Toggle
            icon={ChartColumn}
            label="Range of the colours"
            isOn={state.showsRange}
            onChange={(showsRange) => set({ showsRange })}
          />
          <Toggle
            icon={Mountain}
            label="Where cells share a pixel, show the largest"
            isOn={state.keepsPeaks}
            onChange={(keepsPeaks) => set({ keepsPeaks })}
          />
        </span>
      )}
      <span className="plot-group">
        {colouring.canBeGiven && (
          <Toggle
            icon={Palette}
            label="The image's own colours"
            isOn={colouring.isGiven}
            onChange={(isColour) => set({ isColour })}
          />
        )}
        <Toggle
          icon={Square}
          label="Square cells"
          isOn={isSquare}
          onChange={(isOn) => set({ isSquare: isOn, window: {} })}
        />
        <Toggle
          icon={FlipVertical2}
          label="Flip"
          isOn={state.isFlipped}
          onChange={(isFlipped) => set({ isFlipped })}
        />
      </span>
      <Picker
        label="Dragging"
        value={state.tool}
        options={TOOLS}
        onChange={(tool) => set({ tool, mark: undefined })}
      />
    </>
  );
}

function histogramOf(
  values: Float64Array,
  [low, high]: Range,
  scale: Scale,
): { values: Float64Array; bins: Float64Array } {
  const [{ to, from }, counts] = [TRANSFORMS[scale], new Float64Array(BINS)];
  const step = (to(high) - to(low)) / BINS;
  for (const value of values) {
    const bin = Math.min(BINS - 1, Math.floor((to(value) - to(low)) / step));
    if (bin >= 0) (counts[bin] as number)++;
  }
  return {
    values: counts,
    bins: new Float64Array(BINS + 1).map((_, at) => from(to(low) + at * step)),
  };
}

/** A limit that is left empty follows the values of each frame. */
export function ColourRange({
  state,
  set,
  pictures: { whole, extent, scale, limits, colourMap },
}: Props): ReactNode {
  const [low, high] = roomy(extent ?? [1, 1], scale);
  const histogram = useMemo(
    () => histogramOf(whole?.values ?? new Float64Array(0), [low, high], scale),
    [whole, low, high, scale],
  );
  const change = (side: 0 | 1) => (limit: number | undefined) =>
    set({ limits: side === 0 ? [limit, state.limits[1]] : [state.limits[0], limit] });

  const field = (side: 0 | 1, label: string) => (
    <label className="axis soft">
      {label}
      <input
        type="number"
        step="any"
        className="field"
        value={state.limits[side] ?? ''}
        placeholder={figureText(limits[side])}
        onChange={({ target }) =>
          change(side)(Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : undefined)
        }
      />
    </label>
  );
  const dragged = (side: 0 | 1) => (limit: number) => change(side)(Number(limit.toPrecision(5)));
  return (
    <div className="colour-range" role="group" aria-label="Range of the colours">
      <div>
        {field(1, 'Highest')}
        {field(0, 'Lowest')}
      </div>
      <Histogram
        {...histogram}
        colorMap={colourMap}
        scaleType={SCALE_TYPES[scale]}
        dataDomain={[low, high]}
        value={limits}
        onChangeMin={dragged(0)}
        onChangeMax={dragged(1)}
      />
    </div>
  );
}
