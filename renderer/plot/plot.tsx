import { lazy, Suspense, type ReactNode } from 'react';

import type { PlotHints } from '../../protocol/plot';
import type { TableDescription, View } from '../../protocol/view';
import { Message } from '../alerts/message';
import type { Tab } from '../tabs/tabs';

export interface PlotProps {
  /** That of the grid whose rows it shows. */
  id: string;
  tab: Tab;
  /** With the filter, and as many rows as that leaves. */
  view: View;
  table: TableDescription;
  hints: PlotHints;
}

const PlotView = lazy(async () => ({ default: (await import('./plot-view')).PlotView }));

let hasWebGl: boolean | undefined;

function tryWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}

/** The libraries that draw load with the first plot. */
export function Plot(props: PlotProps): ReactNode {
  if (!(hasWebGl ??= tryWebGl()))
    return (
      <Message
        tone="warning"
        text="Plots need WebGL 2, which the graphics driver of this computer does not offer. Tables work as usual."
      />
    );

  return (
    <Suspense fallback={<p className="view-note soft">Loading…</p>}>
      <PlotView {...props} />
    </Suspense>
  );
}
