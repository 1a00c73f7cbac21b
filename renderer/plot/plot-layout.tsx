import { Ellipsis, Minimize } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';

import { contextMenus } from '../../protocol/menus';
import { baseName } from '../../protocol/path';
import type { Scale } from '../../protocol/plot';
import { grouped } from '../../protocol/quantities';
import { FaultMessage } from '../alerts/fault-message';
import { showMenuBelow } from '../commands/context-menu';
import { IconButton } from '../controls/icon-button';
import { JobProgress } from '../jobs/job-list';
import type { PlotProps } from './plot';
import { useShownPlot, type PlotState, type SetPlot } from './plot-state';
import type { Replies } from './use-replies';

export interface KindProps extends PlotProps {
  state: PlotState;
  set: SetPlot;
  /** The picker of the kind of plot. */
  kinds: ReactNode;
}

interface Props {
  of: KindProps;
  tools: ReactNode;
  /** Below the tools. */
  more?: ReactNode;
  loads: Pick<Replies<'plotLine'>, 'fault' | 'pending' | 'progress'>[];
  readout: string;
  notes: (string | false | undefined)[];
  onJump?: (() => void) | undefined;
  exportValues: () => Promise<unknown>;
  children: ReactNode;
}

export function skippedNote(skipped: number, ...scales: Scale[]): string | false {
  return (
    skipped > 0 &&
    `${grouped(skipped)} left out: ${scales.includes('log') ? 'not positive, ' : ''}missing or infinite`
  );
}

/** The tools above a plot, and the readout below it. */
export function PlotLayout({
  of: { tab, hints, state, set, kinds },
  tools,
  more,
  loads,
  readout,
  notes,
  onJump,
  exportValues,
  children,
}: Props): ReactNode {
  const name = baseName(hints.path) || 'plot';
  const latest = useRef(exportValues);
  useEffect(() => void (latest.current = exportValues));
  useEffect(() => {
    useShownPlot.setState({ plot: { name, exportValues: () => latest.current() } });
    return () => useShownPlot.setState({ plot: undefined });
  }, [name]);

  const [fault, progress] = [
    loads.find((load) => load.fault)?.fault,
    loads.find((load) => load.progress)?.progress,
  ];
  const note = notes.filter(Boolean).join(' · ');
  return (
    <div className="plot" aria-busy={loads.some(({ pending }) => pending)}>
      <div className="plot-tools" role="group" aria-label="Plot options">
        <div>
          {kinds}
          {tools}
        </div>
        <IconButton
          icon={Minimize}
          label="Show all"
          disabled={!state.window.x && !state.window.y}
          onClick={() => set({ window: {} })}
        />
        <IconButton
          icon={Ellipsis}
          label="More about this plot"
          aria-haspopup="menu"
          onClick={(event) => showMenuBelow(event, contextMenus.plot)}
        />
      </div>
      {more}
      {fault && <FaultMessage fault={fault} document={tab.document} />}
      <div className="plot-figure">{children}</div>
      <div className="plot-readout">
        <span className="selectable truncated" role="status" aria-label="Readout">
          {readout || (
            <span className="plot-hint">
              Point or use the arrow keys to read a value. Scroll to zoom, drag to pan.
            </span>
          )}
        </span>
        {onJump && (
          <button
            type="button"
            className="link"
            title="Or double-click the plot, or press Enter"
            onClick={onJump}
          >
            Go to Cell
          </button>
        )}
        <span className="plot-note soft truncated" title={note}>
          {note}
        </span>
        {progress && <JobProgress job={{ title: 'Plot', progress }} />}
      </div>
    </div>
  );
}
