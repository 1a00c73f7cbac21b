import type { ReactNode } from 'react';

import type { Plane, TableDescription } from '../../protocol/view';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import { useReply } from '../engine/use-reply';
import { FilteredGrid } from '../filter/filtered-grid';
import type { Tab } from '../tabs/tabs';
import { AxisPickers } from './axis-pickers';

function GridOf({ tab, table, plane }: { tab: Tab; table: TableDescription; plane?: Plane }) {
  const { path, mode } = tab;
  const id = [tab.id, mode, plane?.rowAxis, plane?.columnAxis].join();

  if (table.columnCount === 0) return <p className="view-note soft">There are no values here.</p>;
  return <FilteredGrid key={id} id={id} tab={tab} view={{ path, mode, plane }} table={table} />;
}

/** Other axes make another table; the sliders only choose among tables of one size. */
function TurnedGrid({ tab, plane }: { tab: Tab; plane: Plane }) {
  const { document, path, mode } = tab;
  const view = { path, mode, plane: { ...plane, at: plane.at.map(() => 0) } };
  const { reply: table, fault } = useReply('describeTable', { document, view });

  if (fault) return <FaultMessage fault={fault} document={document} />;
  return table ? <GridOf tab={tab} table={table} plane={plane} /> : null;
}

/** `fallback` shows, below the reason, when there is no table to be had. */
export function TableView({ tab, fallback }: { tab: Tab; fallback?: ReactNode }): ReactNode {
  const { document, path, mode } = tab;
  const { reply: table, fault } = useReply('describeTable', { document, view: { path, mode } });

  if (fault) {
    return (
      <>
        <FaultMessage fault={fault} document={document} />
        {fallback}
      </>
    );
  }
  if (!table) return null;

  const { axes, layoutError, plane: usual } = table;
  const plane = tab.plane?.at.length === axes?.length ? (tab.plane ?? usual) : usual;
  const isTurned = plane?.rowAxis !== usual?.rowAxis || plane?.columnAxis !== usual?.columnAxis;

  return (
    <>
      {layoutError && <Message tone="warning" text={`Showing the stored values: ${layoutError}`} />}
      {axes && plane && (
        <AxisPickers tab={tab} axes={axes} plane={plane} hasFields={usual?.columnAxis === null} />
      )}
      {plane && isTurned ? (
        <TurnedGrid tab={tab} plane={plane} />
      ) : (
        <GridOf tab={tab} table={table} plane={plane} />
      )}
    </>
  );
}
