import { useState, type ReactNode } from 'react';

import { valueText } from '../../protocol/cell';
import { cellPlace, subjectOf, type Difference } from '../../protocol/compare';
import { displayName } from '../../protocol/path';
import { counted, grouped } from '../../protocol/quantities';
import type { Value } from '../../protocol/value';

const CELLS_AT_FIRST = 8;
const LONGEST_TEXT = 2000;
const WORDS = { added: 'Added', removed: 'Removed', changed: 'Changed', unknown: 'Unread' };

function Side({ value, side }: { value: Value | undefined; side: 'a' | 'b' }) {
  if (value === undefined) return <td />;

  const text = displayName(valueText(value).slice(0, LONGEST_TEXT));
  return (
    <td className={`side-${side} truncated selectable`} title={text}>
      {text.replaceAll('\n', '↵') || <i className="soft">{value === null ? 'missing' : 'empty'}</i>}
    </td>
  );
}

function Rows({
  difference,
  onOpen,
}: {
  difference: Difference;
  onOpen: (one: Difference) => void;
}) {
  const { path, change, a, b, count = 0, cells = [] } = difference;
  const [most, setMost] = useState(CELLS_AT_FIRST);
  const hidden = count - Math.min(most, cells.length);

  return (
    <tbody>
      <tr>
        <td className={`change ${change}`}>{WORDS[change]}</td>
        <td className="truncated" title={displayName(path)}>
          <button type="button" className="link" onClick={() => onOpen(difference)}>
            {displayName(path)}
          </button>{' '}
          <span className="soft">
            {count > 0 ? counted(count, 'cell') : displayName(subjectOf(difference))}
          </span>
        </td>
        <Side value={a} side="a" />
        <Side value={b} side="b" />
      </tr>
      {cells.slice(0, most).map((cell, at) => (
        <tr key={at}>
          <td />
          <td className="cell-place truncated">{displayName(cellPlace(cell))}</td>
          <Side value={cell.a} side="a" />
          <Side value={cell.b} side="b" />
        </tr>
      ))}
      {hidden > 0 && (
        <tr>
          <td />
          <td className="cell-place" colSpan={3}>
            {most < cells.length ? (
              <button type="button" className="link" onClick={() => setMost(Infinity)}>
                Show more
              </button>
            ) : (
              `and ${grouped(hidden)} more`
            )}
          </td>
        </tr>
      )}
    </tbody>
  );
}

interface Props {
  label: string;
  list: Difference[];
  sides: string[];
  onOpen: (difference: Difference) => void;
}

export function Differences({ label, list, sides, onOpen }: Props): ReactNode {
  return (
    <table className="figures differences" aria-label={label}>
      <thead>
        <tr>
          <th className="change">Change</th>
          <th>Where</th>
          {sides.map((side, at) => (
            <th key={at} className="truncated">{`${'AB'[at]}: ${side}`}</th>
          ))}
        </tr>
      </thead>
      {list.map((difference, at) => (
        <Rows key={at} difference={difference} onOpen={onOpen} />
      ))}
    </table>
  );
}
