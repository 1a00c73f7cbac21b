import { useEffect, useRef, useState } from 'react';

import { changeTab } from '../tabs/tabs';
import type { KindProps } from './plot-layout';

const FRAME_MS = 80;

export interface Frames {
  isPlaying: boolean;
  setPlaying: (isPlaying: boolean) => void;
  step: (by: number) => void;
}

/** For a stack: its last axis that the image does not use. Playing waits for each frame, and so skips none. */
export function useFrames(
  { tab, view, table, hints }: KindProps,
  isPending: boolean,
): Frames | undefined {
  const [isPlaying, setPlaying] = useState(false);
  const plane = view.plane ?? table.plane;
  const used = [plane?.rowAxis, plane?.columnAxis, hints.channelAxis];
  const axis = table.axes?.findLastIndex(({ size }, at) => size > 1 && !used.includes(at)) ?? -1;
  const size = table.axes?.[axis]?.size ?? 0;

  const step = (by: number): void =>
    changeTab(tab.id, {
      plane: plane && {
        ...plane,
        at: plane.at.with(axis, ((plane.at[axis] ?? 0) + by + size) % size),
      },
    });
  const latest = useRef(step);
  useEffect(() => void (latest.current = step));

  const at = plane?.at[axis];
  useEffect(() => {
    const timer =
      isPlaying && !isPending && at !== undefined
        ? setTimeout(() => latest.current(1), FRAME_MS)
        : undefined;
    return () => clearTimeout(timer);
  }, [isPlaying, isPending, at]);

  return axis < 0 ? undefined : { isPlaying, setPlaying, step };
}
