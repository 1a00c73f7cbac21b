import { create } from 'zustand';

import type { Bookmark } from '../../protocol/bridge';
import { displayName } from '../../protocol/path';
import { attempt } from '../alerts/alerts';
import type { Handler } from '../commands/handler';
import { findDocument } from '../documents/documents';
import { host, resultOf } from '../host/host';
import { showPalette, type PaletteItem } from '../palette/palette-state';
import { objectTab, type Place } from '../tabs/tabs';
import { splitFile } from '../text/file-name';

export const useBookmarks = create<{ bookmarks: Bookmark[] }>(() => ({ bookmarks: [] }));

export function isBookmarked(
  { document, path }: Place,
  { bookmarks } = useBookmarks.getState(),
): boolean {
  return bookmarks.some((one) => one.path === path && one.file === findDocument(document)?.file);
}

export function bookmarkItem(bookmark: Bookmark): PaletteItem {
  return {
    label: displayName(bookmark.path),
    detail: splitFile(bookmark.file).name,
    run: () => void attempt(undefined, () => resultOf(host.openBookmark(bookmark))),
  };
}

export const bookmarkCommands = {
  bookmark: () => {
    const tab = objectTab();
    const checked = tab !== undefined && isBookmarked(tab);
    return (
      tab && {
        checked,
        run: () =>
          resultOf(host.setBookmark({ document: tab.document, path: tab.path, isOn: !checked })),
      }
    );
  },
  bookmarks: () => {
    const { bookmarks } = useBookmarks.getState();
    return bookmarks.length > 0
      ? { run: () => showPalette('Go to bookmark', bookmarks.map(bookmarkItem)) }
      : undefined;
  },
} satisfies Record<string, Handler>;
