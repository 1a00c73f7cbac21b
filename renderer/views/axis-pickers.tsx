import { useState, type ReactNode } from 'react';

import { displayName } from '../../protocol/path';
import type { PlotHints } from '../../protocol/plot';
import { grouped } from '../../protocol/quantities';
import type { Plane, TableDescription } from '../../protocol/view';
import { afterDraft } from '../editing/draft';
import { coordinateText } from '../plot/coordinates';
import { clamp } from '../scrolling/clamp';
import { changeTab, type Tab } from '../tabs/tabs';

const FIELDS = 'fields';

interface SliderProps {
  name: string;
  size: number;
  at: number;
  coordinate: string | undefined;
  onMove: (at: number) => void;
}

function AxisSlider({ name, size, at, coordinate, onMove }: SliderProps) {
  /** What the box holds while it is typed in, which may be no number yet. */
  const [typed, setTyped] = useState<string>();
  const max = Math.max(0, size - 1);
  const range = { min: 0, max, disabled: max === 0 };

  function move(text: string): void {
    if (text !== '') onMove(clamp(Math.round(Number(text)), 0, max));
  }

  return (
    <div className="axis">
      <span className="soft">{name}</span>
      <input
        type="range"
        aria-label={name}
        value={at}
        onChange={({ target }) => move(target.value)}
        {...range}
      />
      <input
        type="number"
        className="field"
        aria-label={`Position on ${name}`}
        style={{ width: `${String(max).length + 4}ch` }}
        value={typed ?? at}
        onChange={({ target }) => {
          setTyped(target.value);
          move(target.value);
        }}
        onBlur={() => setTyped(undefined)}
        {...range}
      />
      <span className="soft">of {grouped(size)}</span>
      {coordinate && <span>{coordinate}</span>}
    </div>
  );
}

interface Props {
  tab: Tab;
  axes: NonNullable<TableDescription['axes']>;
  plane: Plane;
  hasFields: boolean;
  hints?: PlotHints | undefined;
}

export function AxisPickers({ tab, axes, plane, hasFields, hints }: Props): ReactNode {
  const { rowAxis, columnAxis, at } = plane;
  const nameOf = (axis: number): string =>
    displayName(axes[axis]?.name ?? hints?.axes[axis]?.label ?? `axis ${axis}`);
  const change = (changes: Partial<Plane>): void =>
    afterDraft(() => changeTab(tab.id, { plane: { ...plane, ...changes } }));

  // Taking the axis of the other direction swaps the two.
  function pickRows(axis: number): void {
    change({ rowAxis: axis, columnAxis: axis === columnAxis ? rowAxis : columnAxis });
  }

  function pickColumns(axis: number | null): void {
    const free = columnAxis ?? (rowAxis + 1) % axes.length;
    change({ columnAxis: axis, rowAxis: axis === rowAxis ? free : rowAxis });
  }

  const options = axes.map(({ size }, axis) => (
    <option key={axis} value={axis}>
      {nameOf(axis)} ({grouped(size)})
    </option>
  ));

  return (
    <div className="axis-pickers" role="group" aria-label="Axes">
      <label className="axis soft">
        Rows
        <select
          className="field"
          aria-label="Rows"
          value={rowAxis}
          onChange={({ target }) => pickRows(Number(target.value))}
        >
          {options}
        </select>
      </label>
      <label className="axis soft">
        Columns
        <select
          className="field"
          aria-label="Columns"
          value={columnAxis ?? FIELDS}
          onChange={({ target }) =>
            pickColumns(target.value === FIELDS ? null : Number(target.value))
          }
        >
          {hasFields && <option value={FIELDS}>{hints ? 'none' : 'fields'}</option>}
          {options}
        </select>
      </label>

      {axes.map(
        ({ size }, axis) =>
          axis !== rowAxis &&
          axis !== columnAxis && (
            <AxisSlider
              key={axis}
              name={nameOf(axis)}
              size={size}
              at={at[axis] ?? 0}
              coordinate={
                hints?.axes[axis] && coordinateText(hints.axes[axis], size, at[axis] ?? 0, 7)
              }
              onMove={(to) => change({ at: at.with(axis, to) })}
            />
          ),
      )}
    </div>
  );
}
