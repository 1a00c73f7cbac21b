/** What is read off an image along a line or in a region. */
import { useState, type ReactNode } from 'react';

import type { Range } from '../../protocol/plot';
import { grouped } from '../../protocol/quantities';
import { FaultMessage } from '../alerts/fault-message';
import { around, extentOf, figureText, type Axis } from './axis';
import { curveColour } from './colours';
import { Frame, Trace } from './frame';
import type { KindProps } from './plot-layout';
import type { Window } from './plot-state';
import { useReplies, ZOOMING_MS } from './use-replies';

type Props = KindProps & { mark: [Range, Range] };

export function Profile({
  tab: { document },
  view,
  hints,
  state: { part },
  mark,
}: Props): ReactNode {
  const [from = { row: 0, column: 0 }, to = from] = mark.map(([column, row]) => ({ row, column }));
  const {
    replies: [reply],
    fault,
  } = useReplies('plotProfile', [{ document, view, part, from, to }], ZOOMING_MS);
  const [window, onWindow] = useState<Window>({});
  if (fault) return <FaultMessage fault={fault} document={document} />;

  const label = `cells from row ${from.row}, column ${from.column} to row ${to.row}, column ${to.column}`;
  const x: Axis = {
    label,
    scale: 'linear',
    range: window.x ?? around([reply && extentOf(reply.distances, 'linear')], 'linear', 0),
  };
  const y: Axis = {
    label: hints.label,
    scale: 'linear',
    range: window.y ?? around([reply && extentOf(reply.values, 'linear')], 'linear'),
  };
  return (
    <div className="plot-profile">
      <Frame label="Profile" isAlongX {...{ x, y, window, onWindow }}>
        {reply && (
          <Trace
            x={x}
            y={y}
            abscissas={reply.distances}
            ordinates={reply.values}
            color={curveColour(1)}
            width={1.6}
          />
        )}
      </Frame>
    </div>
  );
}

export function Region({
  tab: { document },
  view,
  state: { part },
  mark: [from, to],
}: Props): ReactNode {
  const span = (side: 0 | 1) => ({
    start: Math.min(from[side], to[side]),
    count: Math.abs(from[side] - to[side]) + 1,
  });
  const {
    replies: [reply],
    asked: [asked],
    fault,
  } = useReplies(
    'plotRegion',
    [{ document, view, part, rows: span(1), columns: span(0) }],
    ZOOMING_MS,
  );
  if (fault) return <FaultMessage fault={fault} document={document} />;

  const ends = ({ start, count } = { start: 0, count: 1 }): string =>
    `${start}–${start + count - 1}`;
  const figures = reply?.count
    ? (['sum', 'mean', 'deviation', 'min', 'max'] as const).map(
        (name) => `${name} ${figureText(reply[name])}`,
      )
    : [];
  return (
    <p className="plot-region selectable" role="status" aria-label="Region">
      {reply &&
        [
          `rows ${ends(asked?.rows)}`,
          `columns ${ends(asked?.columns)}`,
          `count ${grouped(reply.count)}`,
          ...figures,
        ].join('   ')}
    </p>
  );
}
