import { create } from 'zustand';

import type { View } from '../../protocol/view';

export interface Place {
  document: string;
  path: string;
}

export interface Tab extends Place {
  id: number;
  /** A tab that is not kept is a preview, and the next preview replaces it. */
  kept: boolean;
  mode: View['mode'];
  plane?: View['plane'];
  shows?: 'values' | 'plot' | undefined;
  /** The region that a reference led to, until the grid has selected it. */
  region?: string;
}

interface Tabs {
  tabs: Tab[];
  active: number | undefined;
  /** The document of the tab last shown. */
  document: string | undefined;
  /** The places shown so far, for Back and Forward, and which of them is the present one. */
  trail: Place[];
  step: number;
}

export const useTabs = create<Tabs>(() => ({
  tabs: [],
  active: undefined,
  document: undefined,
  trail: [],
  step: -1,
}));

/** A tab that shows no object has one of these in place of a path, with a number if it can have twins. */
export const TOOLS = { query: 'Query', usage: 'Disk Usage', compare: 'Comparison' } as const;

export type Tool = keyof typeof TOOLS;

export function toolOf({ path }: Place): Tool | undefined {
  return (Object.keys(TOOLS) as Tool[]).find((tool) => path.startsWith(TOOLS[tool]));
}

export function samePlace(one: Place | undefined, other: Place): boolean {
  return one?.document === other.document && one.path === other.path;
}

export function activeTab({ tabs, active }: Tabs = useTabs.getState()): Tab | undefined {
  return tabs.find((tab) => tab.id === active);
}

/** The active tab, if it shows an object. */
export function objectTab(tabs: Tabs = useTabs.getState()): Tab | undefined {
  const tab = activeTab(tabs);
  return tab && !toolOf(tab) ? tab : undefined;
}

export function changeTab(id: number, changes: Partial<Tab>): void {
  useTabs.setState(({ tabs }) => ({
    tabs: tabs.map((tab) => (tab.id === id ? { ...tab, ...changes } : tab)),
  }));
}

export function removeTabs(remove: (tab: Tab) => boolean): void {
  useTabs.setState(({ tabs, active, document }) => {
    const index = tabs.findIndex((tab) => tab.id === active);
    const left = tabs.filter((tab) => !remove(tab));
    const next = tabs.slice(index).find((tab) => !remove(tab)) ?? left.at(-1);
    return { tabs: left, active: next?.id, document: next?.document ?? document };
  });
}

export function closeTabsOf(document: string): void {
  removeTabs((tab) => tab.document === document);

  const stays = (place: Place): boolean => place.document !== document;
  useTabs.setState(({ trail, step }) => ({
    trail: trail.filter(stays),
    step: trail.slice(0, step + 1).filter(stays).length - 1,
  }));
}
