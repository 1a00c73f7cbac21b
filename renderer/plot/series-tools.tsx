import { X } from 'lucide-react';
import type { ReactNode } from 'react';

import { displayName } from '../../protocol/path';
import { PARTS } from '../../protocol/plot';
import { IconButton } from '../controls/icon-button';
import { curveColour } from './colours';
import { Picker, ScalePicker } from './controls';
import type { KindProps } from './plot-layout';
import type { Series } from './use-series';

export type SeriesProps = KindProps & { series: Series };

/** No column has a name with a NUL in it. */
export const NONE = '\0';

export function optionsOf(names: string[]): [string, string][] {
  return names.map((name) => [name, displayName(name)]);
}

export function XTools({ series: { names, axis, x, xAxis }, state, set }: SeriesProps): ReactNode {
  const given: [string, string][] = axis?.source ? [['', axis.label]] : [];
  return (
    <span className="plot-group">
      <Picker
        label="X"
        value={x ?? NONE}
        options={[...given, [NONE, 'row'], ...optionsOf(names)]}
        onChange={(name) => set({ x: name === NONE ? null : name, window: {}, xScale: 'linear' })}
      />
      {!xAxis.isTime && (
        <ScalePicker
          label="X scale"
          value={state.xScale}
          onChange={(xScale) => set({ xScale, window: {} })}
        />
      )}
    </span>
  );
}

export function YTools({
  series: { names, ys, yAxis },
  state,
  set,
  hints,
  label = 'Y',
}: SeriesProps & { label?: string }): ReactNode {
  const [first = '', ...others] = ys;
  const window = { x: label === 'Y' ? state.window.x : undefined };
  return (
    <span className="plot-group">
      <Picker
        label={label}
        value={first}
        options={optionsOf(names)}
        onChange={(name) =>
          set({ ys: [name, ...others.filter((other) => other !== name)], window, yScale: 'linear' })
        }
      />
      {hints.isComplex && (
        <Picker
          isBare
          label="Part"
          value={state.part}
          options={PARTS}
          onChange={(part) => set({ part, window })}
        />
      )}
      {label === 'Y' && !yAxis.isTime && (
        <ScalePicker
          label="Y scale"
          value={state.yScale}
          onChange={(yScale) => set({ yScale, window })}
        />
      )}
    </span>
  );
}

export function Legend({ series: { curves, ys }, state, set }: SeriesProps): ReactNode {
  return (
    <ul className="plot-legend" aria-label="Legend">
      {curves.map(({ label, y }, at) => {
        const isOverlay = state.overlays.some((overlay) => overlay.y === y);
        const remove = (): void =>
          set(
            isOverlay
              ? { overlays: state.overlays.filter((overlay) => overlay.y !== y) }
              : { ys: ys.toSpliced(at, 1) },
          );
        return (
          <li key={at}>
            <i style={{ background: curveColour(at) }} />
            {label}
            {(isOverlay || (at < ys.length && ys.length > 1)) && (
              <IconButton icon={X} label={`Remove ${label}`} onClick={remove} />
            )}
          </li>
        );
      })}
    </ul>
  );
}
