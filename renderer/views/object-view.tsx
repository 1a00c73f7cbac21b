import './views.css';

import { useLayoutEffect, type ReactNode } from 'react';

import type { ObjectDescription } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import { BookmarkButton } from '../bookmarks/bookmark-button';
import { runCommand } from '../commands/run';
import { useReply } from '../engine/use-reply';
import { MemberList } from '../objects/member-list';
import { useSettings } from '../settings/settings';
import type { Tab } from '../tabs/tabs';
import { Breadcrumbs } from './breadcrumbs';
import { EditButton } from './edit-button';
import { ModeSwitch } from './mode-switch';
import { useShownObject } from './shown-object';
import { canPlot, showsPlot } from './shows';
import { PlottedView, TableView } from './table-view';

function TypeView({ object }: { object: ObjectDescription }) {
  return (
    <div className="view-note">
      <p>A named type holds no values. Datasets and attributes use it as their type.</p>
      <pre className="selectable">
        {object.facts.find(({ name }) => name === 'Type')?.text ?? object.label}
      </pre>
    </div>
  );
}

function Body({ tab, object }: { tab: Tab; object: ObjectDescription }) {
  const { kind, members, error, path } = object;
  const memberList = <MemberList place={tab} count={members ?? 0} />;
  if (canPlot(tab, object) && showsPlot(tab, object)) return <PlottedView tab={tab} />;

  switch (kind) {
    case 'broken':
      return (
        <div className="view-note">
          {error ? (
            <FaultMessage fault={error} document={tab.document} />
          ) : (
            <Message tone="error" text={`${displayName(path)} leads nowhere`} />
          )}
        </div>
      );
    case 'datatype':
      return <TypeView object={object} />;
    case 'group':
      return tab.mode === 'columns' ? <TableView tab={tab} fallback={memberList} /> : memberList;
    case 'table':
    case 'dataset':
      if (members === undefined) return <TableView tab={tab} />;
      return tab.mode === 'raw' ? memberList : <TableView tab={tab} fallback={memberList} />;
  }
}

export function ObjectView({ tab }: { tab: Tab }): ReactNode {
  const { document, path } = tab;
  const { reply: object, fault } = useReply('describe', { document, path });
  const inspectorWarns = useSettings((settings) => settings.showInspector);

  useLayoutEffect(() => {
    useShownObject.setState({ object });
    return () => useShownObject.setState({ object: undefined });
  }, [object]);

  return (
    <div className="object-view" role="tabpanel" aria-label={displayName(path)}>
      <div className="view-bar">
        <Breadcrumbs place={tab} />
        <BookmarkButton place={tab} />
        {object && <EditButton object={object} />}
        {object && <ModeSwitch tab={tab} object={object} />}
      </div>
      {!inspectorWarns &&
        object?.warnings.map((text) => <Message key={text} tone="warning" text={text} />)}
      {object && <Body tab={tab} object={object} />}
      {fault && (
        <div className="view-note">
          {fault.code === 'notFound' ? (
            <Message
              tone="info"
              text={fault.message}
              actions={[{ label: 'Close Tab', run: () => runCommand('closeTab') }]}
            />
          ) : (
            <FaultMessage fault={fault} document={document} />
          )}
        </div>
      )}
    </div>
  );
}
