/** Zooming and panning. The window is kept in doubles, so that one point among billions can be reached. */
import { useState, type DOMAttributes, type KeyboardEvent, type MouseEvent } from 'react';

import type { Range } from '../../protocol/plot';
import { between, valueAt, type Axis } from './axis';
import type { Window } from './plot-state';

const ZOOM_A_PIXEL = 0.002;
const KEY_ZOOM = 1.5;
const KEY_PAN = 0.15;
const LEAST_DRAG = 4;
const ARROWS: Partial<Record<string, Range>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export interface Gestures {
  x: Axis;
  y: Axis;
  window: Window;
  onWindow: (window: Window) => void;
  /** The other axis then fits what is in view, unless Shift is held. */
  isAlongX?: boolean;
  /** These get values of the axes. */
  onPoint?: (point: Range) => void;
  /** In place of panning. */
  onDrag?: ((from: Range, to: Range) => void) | undefined;
  /** An arrow key: to the right and up. With Ctrl, a larger step. */
  onStep?: (step: Range, isLarge: boolean) => void;
  onKey?: (key: string) => boolean;
  onActivate?: (() => void) | undefined;
  /** What the keys zoom towards. */
  focus?: Range | undefined;
}

interface Drag {
  from: Range;
  to: Range;
  x: Axis;
  y: Axis;
  isBox: boolean;
}

/** Gives the handlers, and the box that is being drawn to zoom into, in shares of the area. */
export function useGestures(
  gestures: Gestures,
  area: HTMLElement | undefined,
): [DOMAttributes<HTMLElement>, box?: [Range, Range]] {
  const {
    x,
    y,
    window,
    onWindow,
    isAlongX,
    onPoint,
    onDrag,
    onStep,
    onKey,
    onActivate,
    focus = [0.5, 0.5],
  } = gestures;
  const [drag, setDrag] = useState<Drag>();

  function sharesOf({ clientX, clientY }: MouseEvent): Range {
    const { left = 0, bottom = 0, width = 1, height = 1 } = area?.getBoundingClientRect() ?? {};
    return [(clientX - left) / width, (bottom - clientY) / height];
  }
  const valuesOf = ([across, up]: Range): Range => [valueAt(x, across), valueAt(y, up)];
  const isInside = (shares: Range): boolean => shares.every((share) => share >= 0 && share <= 1);

  function zoom([across, up]: Range, factor: number, isAlongY = false): void {
    const about = (axis: Axis, share: number): Range =>
      between(axis, share - share * factor, share + (1 - share) * factor);
    onWindow({
      x: isAlongY ? window.x : about(x, across),
      y: isAlongX && !isAlongY ? window.y : about(y, up),
    });
  }

  function pan(from: Pick<Drag, 'x' | 'y'>, across: number, up: number): void {
    onWindow({
      x: between(from.x, across, 1 + across),
      y: isAlongX && !window.y ? undefined : between(from.y, up, 1 + up),
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const arrow = ARROWS[key];
    if (altKey || (!arrow && (ctrlKey || metaKey))) return;

    if (arrow && (shiftKey || !onStep)) pan({ x, y }, KEY_PAN * arrow[0], KEY_PAN * arrow[1]);
    else if (arrow) onStep?.(arrow, ctrlKey || metaKey);
    else if (key === '+' || key === '=' || key === '-')
      zoom(isInside(focus) ? focus : [0.5, 0.5], key === '-' ? KEY_ZOOM : 1 / KEY_ZOOM);
    else if (key === '0') onWindow({});
    else if (key === 'Enter') onActivate?.();
    else if (!onKey?.(key)) return;
    event.preventDefault();
  }

  const handlers: DOMAttributes<HTMLElement> = {
    onKeyDown,
    onDoubleClick: (event) => isInside(sharesOf(event)) && onActivate?.(),
    onWheel: (event) =>
      isInside(sharesOf(event)) &&
      zoom(
        sharesOf(event),
        Math.exp(ZOOM_A_PIXEL * (event.deltaY || event.deltaX)),
        event.shiftKey,
      ),
    onPointerDown(event) {
      const from = sharesOf(event);
      if (event.button !== 0 || !isInside(from)) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ from, to: from, x, y, isBox: event.ctrlKey || event.metaKey });
    },
    onPointerMove(event) {
      const to = sharesOf(event);
      if (!drag) return void (isInside(to) && onPoint?.(valuesOf(to)));

      const [across, up] = [drag.from[0] - to[0], drag.from[1] - to[1]];
      if (drag.to === drag.from && Math.hypot(across, up) * (area?.clientWidth ?? 0) < LEAST_DRAG)
        return;
      setDrag({ ...drag, to });
      if (!drag.isBox && onDrag) onDrag(valuesOf(drag.from), valuesOf(to));
      else if (!drag.isBox) pan(drag, across, up);
    },
    onLostPointerCapture() {
      if (drag?.isBox && drag.to !== drag.from)
        onWindow({
          x: between(x, drag.from[0], drag.to[0]),
          y: between(y, drag.from[1], drag.to[1]),
        });
      setDrag(undefined);
    },
  };
  return drag?.isBox ? [handlers, [drag.from, drag.to]] : [handlers];
}
