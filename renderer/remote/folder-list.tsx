import { CornerLeftUp, File, Folder } from 'lucide-react';
import type { ReactNode } from 'react';

import { addressText, parseAddress, type Listing } from '../../protocol/address';
import { bytesText } from '../../protocol/quantities';

export interface Browsed extends Listing {
  url: string;
}

interface Props {
  folder: Browsed;
  ticked: string[];
  onTick: (ticked: string[]) => void;
  onGo: (url: string) => void;
  onMore: () => void;
}

function above(url: string): string | undefined {
  const address = parseAddress(url);
  const path = address.path.replace(/[^/]*\/?$/, '');
  const isTop = address.path === '' || (path === '' && address.scheme === 'gs');
  return isTop ? undefined : addressText({ ...address, path });
}

export function FolderList({ folder, ticked, onTick, onGo, onMore }: Props): ReactNode {
  const parent = above(folder.url);
  return (
    <ul className="remote-list" aria-label="Folder">
      {parent && (
        <li>
          <button type="button" className="remote-entry" onClick={() => onGo(parent)}>
            <CornerLeftUp className="soft" /> Up
          </button>
        </li>
      )}
      {folder.entries.map(({ name, url, isFolder, size }) => (
        <li key={url}>
          <button type="button" className="remote-entry" onClick={() => onGo(url)}>
            {isFolder ? <Folder className="soft" /> : <File className="soft" />}
            <span className="truncated">{name}</span>
          </button>
          {size !== undefined && <span className="soft">{bytesText(size)}</span>}
          {!isFolder && (
            <input
              type="checkbox"
              aria-label={`Select ${name}`}
              checked={ticked.includes(url)}
              onChange={({ target }) =>
                onTick(target.checked ? [...ticked, url] : ticked.filter((one) => one !== url))
              }
            />
          )}
        </li>
      ))}
      {folder.entries.length === 0 && <li className="soft">There is nothing here.</li>}
      {folder.next !== undefined && (
        <li>
          <button type="button" className="link" onClick={onMore}>
            Show more
          </button>
        </li>
      )}
    </ul>
  );
}
