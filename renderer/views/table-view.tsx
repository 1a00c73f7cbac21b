import type { ReactNode } from 'react';

import type { PlotHints } from '../../protocol/plot';
import type { Plane, TableDescription } from '../../protocol/view';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import { useReply } from '../engine/use-reply';
import { FilteredGrid } from '../filter/filtered-grid';
import type { Tab } from '../tabs/tabs';
import { AxisPickers } from './axis-pickers';

interface Props {
  tab: Tab;
  /** With these, the rows are plotted. */
  hints?: PlotHints | undefined;
}

function GridOf({ tab, hints, table, plane }: Props & { table: TableDescription; plane?: Plane }) {
  const { path, mode } = tab;
  const id = [tab.id, mode, plane?.rowAxis, plane?.columnAxis].join();

  if (table.columnCount === 0) return <p className="view-note soft">There are no values here.</p>;
  return (
    <FilteredGrid
      key={id}
      id={id}
      tab={tab}
      view={{ path, mode, plane }}
      table={table}
      hints={hints}
    />
  );
}

/** Other axes make another table; the sliders only choose among tables of one size. */
function TurnedGrid({ plane, ...props }: Props & { plane: Plane }) {
  const { document, path, mode } = props.tab;
  const view = { path, mode, plane: { ...plane, at: plane.at.map(() => 0) } };
  const { reply: table, fault } = useReply('describeTable', { document, view });

  if (fault) return <FaultMessage fault={fault} document={document} />;
  return table ? <GridOf {...props} table={table} plane={plane} /> : null;
}

/** `fallback` shows, below the reason, when there is no table to be had. */
export function TableView({ fallback, ...props }: Props & { fallback?: ReactNode }): ReactNode {
  const { tab, hints } = props;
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
  const plane =
    (tab.plane?.at.length === axes?.length ? tab.plane : undefined) ?? hints?.plane ?? usual;
  const isTurned = plane?.rowAxis !== usual?.rowAxis || plane?.columnAxis !== usual?.columnAxis;
  const hasFields = usual?.columnAxis === null || plane?.columnAxis === null || hints !== undefined;

  return (
    <>
      {layoutError && <Message tone="warning" text={`Showing the stored values: ${layoutError}`} />}
      {axes && plane && (
        <AxisPickers tab={tab} axes={axes} plane={plane} hasFields={hasFields} hints={hints} />
      )}
      {plane && isTurned ? (
        <TurnedGrid {...props} plane={plane} />
      ) : (
        <GridOf {...props} table={table} plane={plane} />
      )}
    </>
  );
}

/** A group is plotted as its signal would be, in a tab that stands in for that. */
export function PlottedView({ tab }: { tab: Tab }): ReactNode {
  const { document, path, mode } = tab;
  const { reply: hints, fault } = useReply('plotHints', { document, path, mode });

  if (fault) return <FaultMessage fault={fault} document={document} />;
  return hints && <TableView tab={{ ...tab, path: hints.path }} hints={hints} />;
}
