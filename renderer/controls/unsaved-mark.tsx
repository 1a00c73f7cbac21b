import type { ReactNode } from 'react';

export function UnsavedMark(): ReactNode {
  return <span className="unsaved-mark" role="img" aria-label="Unsaved" title="Unsaved edits" />;
}
