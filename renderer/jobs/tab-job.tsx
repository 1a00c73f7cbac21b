import { useEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';

import type { RequestOptions } from '../../protocol/client';
import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import { TabStores } from '../tabs/tab-stores';
import type { Tab } from '../tabs/tabs';
import { JobProgress } from './job-list';
import { runJobIfSlow } from './jobs';

interface State {
  version?: string | undefined;
  controller?: AbortController;
  progress?: Progress | undefined;
  outcome?: { reply: unknown } | { fault: Fault } | undefined;
}

const states = new TabStores<State>(
  () => ({}),
  ({ controller }) => controller?.abort(),
);

interface Props<Reply> {
  tab: Tab;
  /** The work is done again when this changes. */
  version: string;
  work: (options: RequestOptions) => Promise<Reply>;
  children: (reply: Reply) => ReactNode;
}

/** The long work behind a tab. It goes on, and its result stays, while other tabs are in front. */
export function TabJob<Reply>({ tab, version, work, children }: Props<Reply>): ReactNode {
  const store = states.get(tab.id);
  const { controller, progress, outcome, version: started } = useStore(store);

  useEffect(() => {
    if (store.getState().version === version) return;

    const own = new AbortController();
    const note = (changes: State): void => {
      if (store.getState().controller === own) store.setState(changes);
    };
    store.getState().controller?.abort();
    store.setState({ version, controller: own, progress: undefined, outcome: undefined });

    const run = ({ signal, onProgress: report }: Required<RequestOptions>): Promise<Reply> =>
      work({
        signal,
        onProgress(now) {
          report(now);
          note({ progress: now });
        },
      });
    runJobIfSlow(tab.path, run, own).then(
      (reply) => note({ outcome: { reply } }),
      (error: unknown) => note({ outcome: { fault: Fault.from(error) } }),
    );
  }, [store, tab.path, version, started, work]);

  if (outcome && 'reply' in outcome) return children(outcome.reply as Reply);

  const again = (): void => store.setState({ version: undefined });
  return (
    <div className="view-note">
      {!outcome ? (
        <div className="job">
          <JobProgress job={{ title: tab.path, progress }} />
          <button type="button" className="button small" onClick={() => controller?.abort()}>
            Cancel
          </button>
        </div>
      ) : outcome.fault.code === 'cancelled' ? (
        <Message tone="info" text="Cancelled." actions={[{ label: 'Start Again', run: again }]} />
      ) : (
        <FaultMessage fault={outcome.fault} document={tab.document} retry={again} />
      )}
    </div>
  );
}
