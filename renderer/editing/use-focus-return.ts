import { useLayoutEffect, useRef } from 'react';

/** Gives the focus a place to go when the editor that had it closes. */
export function useFocusReturn(editing: boolean, focus: () => void): void {
  const wasEditing = useRef(false);

  useLayoutEffect(() => {
    if (wasEditing.current && !editing && document.activeElement === document.body) focus();
    wasEditing.current = editing;
  });
}
