import { Cloud, X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { create } from 'zustand';

import type { Location } from '../../protocol/bridge';
import { attempt } from '../alerts/alerts';
import { IconButton } from '../controls/icon-button';
import { host, resultOf } from '../host/host';

const useLocations = create<{ locations: Location[] }>(() => ({ locations: [] }));

async function loadLocations(): Promise<void> {
  useLocations.setState({ locations: await resultOf(host.listLocations()) });
}

/** `null` forgets it. Gives whether its secrets, if it has any, will last. */
export async function setLocation(name: string, url: string | null): Promise<boolean> {
  const lasts = await resultOf(host.setLocation({ name, url }));
  await loadLocations();
  return lasts;
}

export function Locations({ onGo }: { onGo: (url: string) => void }): ReactNode {
  const { locations } = useLocations();
  useEffect(() => void attempt(undefined, loadLocations), []);
  if (locations.length === 0) return null;

  return (
    <ul className="remote-list" aria-label="Named locations">
      {locations.map(({ name, url }) => (
        <li key={name}>
          <button type="button" className="remote-entry" onClick={() => onGo(url)}>
            <Cloud className="soft" />
            {name} <span className="soft truncated">{url}</span>
          </button>
          <IconButton
            icon={X}
            label={`Forget ${name}`}
            onClick={() => void attempt(undefined, () => setLocation(name, null))}
          />
        </li>
      ))}
    </ul>
  );
}
