import { FileOutput, Redo2, Save, Undo2 } from 'lucide-react';
import { create } from 'zustand';

import type { ReactNode } from 'react';
import type { DocumentState } from '../../protocol/document';
import { CommandButton } from '../commands/command-button';
import { onArrowKeys } from '../controls/arrow-keys';
import { HistoryList } from '../history/history-list';
import { JobList } from '../jobs/job-list';
import { changeSettings, useSettings } from '../settings/settings';

const PAGES = ['History', 'Jobs'] as const;

type Page = (typeof PAGES)[number];

const usePanel = create<{ page: Page }>(() => ({ page: 'History' }));

export function showPanelPage(page: Page): void {
  usePanel.setState({ page });
  changeSettings({ showPanel: true });
}

export function BottomPanel({ state }: { state: DocumentState }): ReactNode {
  const { page } = usePanel();
  const height = useSettings((settings) => settings.panelHeight);

  return (
    <section className="bottom-panel" aria-label="History and Jobs" style={{ height }}>
      <header>
        <div role="tablist" aria-label="Panels" onKeyDown={onArrowKeys}>
          {PAGES.map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              className="heading"
              aria-selected={name === page}
              tabIndex={name === page ? 0 : -1}
              onClick={() => usePanel.setState({ page: name })}
            >
              {name}
            </button>
          ))}
        </div>
        <CommandButton command="exportScript" icon={FileOutput} />
        <CommandButton command="undo" icon={Undo2} />
        <CommandButton command="redo" icon={Redo2} />
        <CommandButton command="save" icon={Save} />
      </header>
      {page === 'History' ? <HistoryList key={state.id} state={state} /> : <JobList />}
    </section>
  );
}
