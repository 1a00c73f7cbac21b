import { useEffect, useRef, useState } from 'react';

import { useSettings } from '../settings/settings';
import type { Place } from '../tabs/tabs';
import { expandTo, useExpansion } from './expansion';
import type { Outline, Slot } from './outline';

/** Keeps the object of the active tab in sight. `isAtCursor` spares a row that was just clicked. */
export function useReveal(
  place: Place | undefined,
  isAtCursor: boolean,
  outline: Outline,
  scrollTo: (index: number) => void,
): void {
  const order = useSettings((settings) => settings.order);
  const storage = useSettings((settings) => settings.showStorage);
  const [target, setTarget] = useState<Slot>();
  const reached = useRef<Slot>();
  const spared = useRef(false);
  const { document, path } = place ?? {};

  useEffect(() => {
    spared.current = isAtCursor;
  });

  useEffect(() => {
    if (document === undefined || path === undefined || spared.current) return undefined;

    const controller = new AbortController();
    const { cursor } = useExpansion.getState();
    expandTo({ document, path }, controller.signal).then(
      (slot) => {
        // The user has moved on, and the next key is meant for that row.
        if (useExpansion.getState().cursor !== cursor) return;

        useExpansion.setState({ cursor: slot });
        setTarget(slot);
      },
      // The tab itself says why its object cannot be found.
      () => undefined,
    );
    return () => controller.abort();
  }, [document, path, order, storage]);

  useEffect(() => {
    const index = target && target !== reached.current ? outline.indexOf(target) : undefined;
    if (index === undefined) return;

    reached.current = target;
    scrollTo(index);
  }, [target, outline, scrollTo]);
}
