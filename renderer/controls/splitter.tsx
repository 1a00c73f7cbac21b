import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';

import { changeSettings, useSettings } from '../settings/settings';

const PANES = {
  treeWidth: { label: 'Resize the tree', axis: 'x', direction: 1, min: 180 },
  inspectorWidth: { label: 'Resize the inspector', axis: 'x', direction: -1, min: 200 },
  panelHeight: { label: 'Resize History and Jobs', axis: 'y', direction: -1, min: 60 },
  editorHeight: { label: 'Resize the query editor', axis: 'y', direction: 1, min: 60 },
  detailHeight: { label: 'Resize the cell detail', axis: 'y', direction: -1, min: 60 },
} as const;

const KEY_STEPS = new Map([
  ['ArrowLeft', -16],
  ['ArrowUp', -16],
  ['ArrowRight', 16],
  ['ArrowDown', 16],
]);

export function Splitter({ pane }: { pane: keyof typeof PANES }): ReactNode {
  const { label, axis, direction, min } = PANES[pane];
  const size = useSettings((settings) => settings[pane]);
  const grip = useRef<{ at: number; size: number }>();

  const max = Math.round(0.4 * (axis === 'x' ? window.innerWidth : window.innerHeight));
  const moved = (from: number, by: number) => ({
    [pane]: Math.round(Math.max(min, Math.min(max, from + direction * by))),
  });
  const along = (event: PointerEvent): number => (axis === 'x' ? event.clientX : event.clientY);

  function onPointerDown(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = { at: along(event), size: Math.min(size, max) };
  }

  function onPointerMove(event: PointerEvent): void {
    if (grip.current)
      useSettings.setState(moved(grip.current.size, along(event) - grip.current.at));
  }

  function onRelease(): void {
    grip.current = undefined;
    changeSettings({ [pane]: useSettings.getState()[pane] });
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    const step = KEY_STEPS.get(key);
    if (step) changeSettings(moved(size, step));
  }

  return (
    <div
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={axis === 'x' ? 'vertical' : 'horizontal'}
      aria-valuenow={size}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={onRelease}
      onKeyDown={onKeyDown}
    />
  );
}
