import type { ReactNode } from 'react';
import type { DocumentState } from '../../protocol/document';
import { Banners } from '../alerts/banners';
import { CompareView } from '../compare/compare-view';
import { Splitter } from '../controls/splitter';
import { Inspector } from '../inspector/inspector';
import { useSettings } from '../settings/settings';
import { QueryList } from '../sql/query-list';
import { QueryView } from '../sql/query-view';
import { TabStrip } from '../tabs/tab-strip';
import { activeTab, toolOf, useTabs, type Tab, type Tool } from '../tabs/tabs';
import { UsageView } from '../usage/usage-view';
import { ObjectView } from '../views/object-view';
import { BottomPanel } from './bottom-panel';
import { Boundary } from './boundary';
import { NoTab } from './no-tab';
import { Sidebar } from './sidebar';
import { StatusBar } from './status-bar';

type Pane = (props: { tab: Tab }) => ReactNode;

const PANES: Record<Tool | 'object', [view: Pane, side?: Pane]> = {
  object: [ObjectView, Inspector],
  query: [QueryView, QueryList],
  usage: [UsageView],
  compare: [CompareView],
};

export function Workbench({ current }: { current: DocumentState }): ReactNode {
  const { showInspector, showPanel, inspectorWidth } = useSettings();
  const active = useTabs(activeTab);
  const tab = active?.document === current.id ? active : undefined;
  const [View, Side] = PANES[(tab && toolOf(tab)) ?? 'object'];

  return (
    <>
      <div className="workbench">
        <Sidebar document={current.id} />
        <Splitter pane="treeWidth" />

        <main className="centre">
          <TabStrip />
          <Banners />
          <Boundary key={tab?.id}>{tab ? <View tab={tab} /> : <NoTab />}</Boundary>
          {showPanel && <Splitter pane="panelHeight" />}
          {showPanel && <BottomPanel state={current} />}
        </main>

        {showInspector && tab && Side && (
          <>
            <Splitter pane="inspectorWidth" />
            <aside className="side" aria-label="Inspector" style={{ width: inspectorWidth }}>
              <Boundary key={tab.id}>
                <Side tab={tab} />
              </Boundary>
            </aside>
          </>
        )}
      </div>
      <StatusBar state={current} />
    </>
  );
}
