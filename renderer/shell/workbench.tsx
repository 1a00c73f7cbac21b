import type { ReactNode } from 'react';
import type { DocumentState } from '../../protocol/document';
import { Banners } from '../alerts/banners';
import { Splitter } from '../controls/splitter';
import { Inspector } from '../inspector/inspector';
import { useSettings } from '../settings/settings';
import { QueryList } from '../sql/query-list';
import { QueryView } from '../sql/query-view';
import { TabStrip } from '../tabs/tab-strip';
import { activeTab, isQuery, useTabs } from '../tabs/tabs';
import { ObjectView } from '../views/object-view';
import { BottomPanel } from './bottom-panel';
import { Boundary } from './boundary';
import { NoTab } from './no-tab';
import { Sidebar } from './sidebar';
import { StatusBar } from './status-bar';

export function Workbench({ current }: { current: DocumentState }): ReactNode {
  const { showInspector, showPanel, inspectorWidth } = useSettings();
  const active = useTabs(activeTab);
  const tab = active?.document === current.id ? active : undefined;

  return (
    <>
      <div className="workbench">
        <Sidebar document={current.id} />
        <Splitter pane="treeWidth" />

        <main className="centre">
          <TabStrip />
          <Banners />
          <Boundary key={tab?.id}>
            {!tab ? <NoTab /> : isQuery(tab) ? <QueryView tab={tab} /> : <ObjectView tab={tab} />}
          </Boundary>
          {showPanel && <Splitter pane="panelHeight" />}
          {showPanel && <BottomPanel state={current} />}
        </main>

        {showInspector && tab && (
          <>
            <Splitter pane="inspectorWidth" />
            <aside className="side" aria-label="Inspector" style={{ width: inspectorWidth }}>
              <Boundary key={tab.id}>
                {isQuery(tab) ? <QueryList tab={tab} /> : <Inspector tab={tab} />}
              </Boundary>
            </aside>
          </>
        )}
      </div>
      <StatusBar state={current} />
    </>
  );
}
