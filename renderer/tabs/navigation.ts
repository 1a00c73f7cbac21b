import { afterDraft } from '../editing/draft';
import { activeTab, toolOf, removeTabs, samePlace, useTabs, type Place, type Tab } from './tabs';

const MAX_TRAIL = 200;

interface OpenOptions {
  keep?: boolean;
  region?: string;
}

let lastId = 0;

function show(place: Place, { keep = false, region }: OpenOptions = {}): void {
  const { tabs, active } = useTabs.getState();
  const existing = tabs.find((tab) => samePlace(tab, place));
  const tab: Tab = existing
    ? { ...existing, kept: existing.kept || keep, region, ...(region && { shows: 'values' }) }
    : { ...place, id: ++lastId, kept: keep || toolOf(place) !== undefined, mode: 'auto', region };

  const replaced = existing ?? tabs.find(({ kept }) => !kept && !toolOf(place));
  const next = replaced
    ? tabs.map((other) => (other === replaced ? tab : other))
    : tabs.toSpliced(tabs.findIndex(({ id }) => id === active) + 1, 0, tab);
  useTabs.setState({ tabs: next, active: tab.id, document: place.document });
}

export function openObject({ document, path }: Place, options?: OpenOptions): void {
  const place = { document, path };
  afterDraft(() => {
    show(place, options);

    const { trail, step } = useTabs.getState();
    if (samePlace(trail[step], place) || toolOf(place)) return;

    const longer = [...trail.slice(0, step + 1), place].slice(-MAX_TRAIL);
    useTabs.setState({ trail: longer, step: longer.length - 1 });
  });
}

export function showDocument(document: string): void {
  const own = [activeTab(), ...useTabs.getState().tabs].find((tab) => tab?.document === document);
  openObject(own ?? { document, path: '/' });
}

export function canTravel(steps: number): boolean {
  const { trail, step } = useTabs.getState();
  return trail[step + steps] !== undefined;
}

export function travel(steps: number): void {
  afterDraft(() => {
    const { trail, step } = useTabs.getState();
    const place = trail[step + steps];
    if (!place) return;

    show(place);
    useTabs.setState({ step: step + steps });
  });
}

export function cycleTabs(steps: number): void {
  const { tabs, active } = useTabs.getState();
  const next = tabs.at((tabs.findIndex(({ id }) => id === active) + steps) % tabs.length);
  if (next) openObject(next);
}

export function closeTabs(close: (tab: Tab) => boolean): void {
  afterDraft(() => removeTabs(close));
}
