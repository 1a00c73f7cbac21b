import './values.css';

import { useMemo, useState, type ReactNode } from 'react';

import { valueText } from '../../protocol/cell';
import { displayName } from '../../protocol/path';
import { counted } from '../../protocol/quantities';
import { isReference, type Value } from '../../protocol/value';
import { useListWindow } from '../scrolling/use-list-window';
import { VirtualList, type RowProps } from '../scrolling/virtual-list';
import { leavesOf } from './leaves';
import { isNested, onOneLine, previewText } from './preview';
import { followReference, ReferenceLink } from './reference-link';

const LINE_LENGTH = 60;
/** Laying out more text than this at once would stall the window. */
const TEXT_PORTION = 100_000;

interface Props {
  document: string;
  value: Value;
}

function Blank({ value }: { value: '' | null }) {
  return <span className="blank-value">{value === null ? 'missing' : 'empty text'}</span>;
}

/** A short form of a value. */
export function ValueLine({
  document,
  value,
  limit,
  inList,
}: Props & { limit: number; inList?: boolean }): ReactNode {
  if (value === null || value === '') return <Blank value={value} />;
  if (isReference(value))
    return <ReferenceLink document={document} reference={value} inList={inList} />;

  const { text } = previewText(value, limit);
  return inList ? onOneLine(text) : text;
}

function WholeText({ text }: { text: string }) {
  const [length, setLength] = useState(TEXT_PORTION);
  return (
    <div className="whole-text selectable" role="document" aria-label="Full text" tabIndex={0}>
      {displayName(text.slice(0, length))}
      {text.length > length && (
        <button type="button" className="button small" onClick={() => setLength(length * 4)}>
          Show more of {counted(text.length, 'character')}
        </button>
      )}
    </div>
  );
}

function LeafList({ document, value }: Props) {
  const leaves = useMemo(() => leavesOf(value), [value]);
  const list = useListWindow(leaves.length);
  const [cursor, setCursor] = useState(0);
  const chosen = leaves[cursor]?.value;

  function row(index: number): RowProps {
    const { place, value: item } = leaves[index] ?? { place: '', value: null };
    return {
      className: 'leaf',
      'aria-selected': index === cursor,
      children: (
        <>
          <span className="leaf-place">{displayName(place)}</span>{' '}
          <span className="truncated">
            <ValueLine document={document} value={item} limit={4 * LINE_LENGTH} inList />
          </span>
        </>
      ),
    };
  }

  function follow(index: number, forGood: boolean): void {
    const item = leaves[index]?.value;
    if (forGood && item && isReference(item)) followReference(document, item);
  }

  const isLong =
    typeof chosen === 'string' && (chosen.length > LINE_LENGTH || chosen.includes('\n'));
  return (
    <>
      <VirtualList
        list={list}
        role="listbox"
        label="Values"
        cursor={cursor}
        onCursor={setCursor}
        onChoose={follow}
        row={row}
      />
      {isLong && <WholeText text={chosen} />}
    </>
  );
}

/** All of a value, however long or deep. */
export function ValueView({ document, value }: Props): ReactNode {
  if (isNested(value)) return <LeafList document={document} value={value} />;
  if (value !== null && value !== '' && !isReference(value))
    return <WholeText text={valueText(value)} />;

  return (
    <div className="whole-text">
      <ValueLine document={document} value={value} limit={LINE_LENGTH} />
    </div>
  );
}
