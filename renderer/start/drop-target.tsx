import { useState, type DragEvent, type ReactNode } from 'react';

import { attempt } from '../alerts/alerts';
import { host, resultOf } from '../host/host';

/** The whole window takes dropped files. */
export function DropTarget({ children }: { children: ReactNode }): ReactNode {
  const [hovering, setHovering] = useState(false);

  function onDragOver(event: DragEvent): void {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setHovering(true);
  }

  function onDrop(event: DragEvent): void {
    const files = [...event.dataTransfer.files];
    setHovering(false);
    if (files.length === 0) return;

    event.preventDefault();
    void attempt(undefined, () => resultOf(host.openDropped(files)));
  }

  return (
    <div
      className="shell"
      onDragEnter={onDragOver}
      onDragOver={onDragOver}
      onDragLeave={({ relatedTarget }) => setHovering(relatedTarget !== null && hovering)}
      onDrop={onDrop}
    >
      {children}
      {hovering && <div className="drop-veil">Drop to open or import</div>}
    </div>
  );
}
