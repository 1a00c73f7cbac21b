import { useEffect, useState, type ReactNode } from 'react';

import { displayName } from '../../protocol/path';
import { useRevision } from '../documents/documents';
import { usePageCache } from '../engine/use-page-cache';
import { useListWindow } from '../scrolling/use-list-window';
import { VirtualList, type RowProps } from '../scrolling/virtual-list';
import { useSettings } from '../settings/settings';
import { openObject } from '../tabs/navigation';
import type { Place } from '../tabs/tabs';
import { EntryIcon } from './entry-icon';
import { kindText, sizeText, targetText } from './entry-text';
import { MEMBER_PAGES_KEPT, memberAt, memberRequest, type MemberPage } from './member-pages';
import { PendingRow } from './pending-row';

export function MemberList({ place, count }: { place: Place; count: number }): ReactNode {
  const { document, path } = place;
  const revision = useRevision(document);
  const order = useSettings((settings) => settings.order);
  const listing = { document, path, revision, order, storage: true };

  const cache = usePageCache<MemberPage>(MEMBER_PAGES_KEPT);
  const list = useListWindow(count);
  const [cursor, setCursor] = useState(0);

  useEffect(() => cache.want(list.indexes.map((index) => memberRequest(listing, index))));

  function open(index: number): void {
    const { entry } = memberAt(cache, listing, index);
    if (entry) openObject({ document, path: entry.path });
  }

  function row(index: number): RowProps {
    const { entry, fault } = memberAt(cache, listing, index);
    if (!entry) return { children: <PendingRow fault={fault} /> };

    return {
      subject: entry.path,
      className: 'member-columns',
      children: (
        <>
          <span className="member-name">
            <EntryIcon entry={entry} />
            <span className="truncated">{displayName(entry.name)}</span>
            <span className="entry-target truncated">{targetText(entry)}</span>
          </span>
          <span className="truncated soft">{kindText(entry)}</span>
          <span className="truncated soft">{sizeText(entry)}</span>
          <span className="truncated soft">{entry.kind === 'table' ? '' : entry.label}</span>
        </>
      ),
    };
  }

  return (
    <>
      {count > 0 && (
        <div className="member-header member-columns" aria-hidden>
          <span>Name</span>
          <span>Kind</span>
          <span>Size</span>
          <span>Type</span>
        </div>
      )}
      <VirtualList
        list={list}
        role="listbox"
        label="Members"
        cursor={cursor}
        onCursor={setCursor}
        onChoose={open}
        row={row}
        empty="This group has no members. Its attributes are in the inspector."
      />
    </>
  );
}
