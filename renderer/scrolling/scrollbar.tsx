import './scrolling.css';

import { useRef, type PointerEvent, type ReactNode } from 'react';

const MIN_THUMB = 28;

interface Props {
  orientation: 'vertical' | 'horizontal';
  label: string;
  controls: string;
  /** In rows or columns, as are `max` and `page`. */
  position: number;
  max: number;
  page: number;
  onScroll: (position: number) => void;
}

/**
 * A browser scrolls at most some 33 million pixels, and fewer on a dense screen. This bar counts in
 * rows instead, so any number of them can be reached exactly.
 */
export function Scrollbar({
  orientation,
  label,
  controls,
  position,
  max,
  page,
  onScroll,
}: Props): ReactNode {
  const thumb = useRef<HTMLDivElement>(null);
  /** Where the thumb is held, from its start. */
  const grip = useRef<number>();
  if (max <= 0) return null;

  const vertical = orientation === 'vertical';

  function measure(event: PointerEvent) {
    const track = event.currentTarget.getBoundingClientRect();
    const box = thumb.current?.getBoundingClientRect() ?? track;
    return vertical
      ? {
          at: event.clientY - track.top,
          start: box.top - track.top,
          size: box.height,
          length: track.height,
        }
      : {
          at: event.clientX - track.left,
          start: box.left - track.left,
          size: box.width,
          length: track.width,
        };
  }

  function drag(event: PointerEvent): void {
    if (grip.current === undefined) return;
    const { at, size, length } = measure(event);
    onScroll(max * Math.max(0, Math.min(1, (at - grip.current) / Math.max(1, length - size))));
  }

  function onPointerDown(event: PointerEvent): void {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);

    const { at, start, size } = measure(event);
    const onThumb = at >= start && at <= start + size;
    grip.current = onThumb ? at - start : size / 2;
    if (!onThumb) drag(event);
  }

  const size = `max(${MIN_THUMB}px, ${(100 * page) / (max + page)}%)`;
  const offset = `calc((100% - ${size}) * ${(position / max).toFixed(6)})`;

  return (
    <div
      className="scrollbar"
      role="scrollbar"
      aria-label={label}
      aria-controls={controls}
      aria-orientation={orientation}
      aria-valuemin={0}
      aria-valuemax={Math.ceil(max)}
      aria-valuenow={Math.floor(position)}
      onPointerDown={onPointerDown}
      onPointerMove={drag}
      onLostPointerCapture={() => (grip.current = undefined)}
    >
      <div
        ref={thumb}
        style={vertical ? { top: offset, height: size } : { left: offset, width: size }}
      />
    </div>
  );
}
