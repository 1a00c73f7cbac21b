import { useEffect, useMemo } from 'react';

import type { DocumentState } from '../../protocol/document';
import type { Fault } from '../../protocol/fault';
import type { Entry } from '../../protocol/object';
import { useDocuments } from '../documents/documents';
import { usePageCache } from '../engine/use-page-cache';
import {
  MEMBER_PAGES_KEPT,
  memberAt,
  memberRequest,
  type Listing,
  type MemberPage,
} from '../objects/member-pages';
import { useListWindow, type ListWindow } from '../scrolling/use-list-window';
import { useSettings } from '../settings/settings';
import { canExpand, useExpansion } from './expansion';
import { Outline, type Row } from './outline';

export interface TreeRow extends Row {
  state: DocumentState;
  /** Missing until the row's page has arrived. */
  path?: string;
  /** Missing for the file itself, too. */
  entry?: Entry;
  fault?: Fault;
  /** Missing where there is nothing to expand. */
  expanded?: boolean;
}

/** The rows of the tree by index, loading those on screen. */
export function useTreeRows(): {
  outline: Outline;
  list: ListWindow;
  rowAt: (index: number) => TreeRow | undefined;
} {
  const documents = useDocuments((state) => state.documents);
  const expanded = useExpansion((state) => state.expanded);
  const order = useSettings((settings) => settings.order);
  const storage = useSettings((settings) => settings.showStorage);

  const outline = useMemo(
    () =>
      new Outline(
        documents.map(({ id }) => id),
        expanded,
      ),
    [documents, expanded],
  );
  const list = useListWindow(outline.count);
  const cache = usePageCache<MemberPage>(MEMBER_PAGES_KEPT);

  function listing({ id, revision }: DocumentState, path: string): Listing {
    return { document: id, path, revision, order, storage };
  }

  function rowAt(index: number): TreeRow | undefined {
    const row = outline.rowAt(index);
    const state = documents.find(({ id }) => id === row?.document);
    if (!row || !state) return undefined;

    const isExpanded = (path: string): boolean => expanded.get(state.id)?.has(path) ?? false;
    if (row.parent === null) return { ...row, state, path: '/', expanded: isExpanded('/') };

    const { entry, fault } = memberAt(cache, listing(state, row.parent), row.position);
    if (!entry) return { ...row, state, fault };

    const { path } = entry;
    return {
      ...row,
      state,
      entry,
      path,
      expanded: canExpand(entry) ? isExpanded(path) : undefined,
    };
  }

  useEffect(() => {
    const requests = list.indexes.flatMap((index) => {
      const row = rowAt(index);
      return row?.parent ? [memberRequest(listing(row.state, row.parent), row.position)] : [];
    });
    cache.want(requests);
  });

  return { outline, list, rowAt };
}
