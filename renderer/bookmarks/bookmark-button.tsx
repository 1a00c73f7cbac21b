import { Star } from 'lucide-react';
import type { ReactNode } from 'react';

import { runCommand } from '../commands/run';
import { IconButton } from '../controls/icon-button';
import type { Place } from '../tabs/tabs';
import { isBookmarked, useBookmarks } from './bookmarks';

export function BookmarkButton({ place }: { place: Place }): ReactNode {
  const isOn = useBookmarks((state) => isBookmarked(place, state));
  return (
    <IconButton
      icon={Star}
      label="Bookmark"
      aria-pressed={isOn}
      onClick={() => runCommand('bookmark')}
    />
  );
}
