import { createStore, type StoreApi } from 'zustand';

import { useTabs } from './tabs';

/** State that lasts while other tabs are in front, and ends with its tab. */
export class TabStores<State> {
  private readonly byTab = new Map<number, Map<string, StoreApi<State>>>();

  constructor(
    private readonly initial: () => State,
    private readonly end: (state: State) => void = () => undefined,
  ) {
    useTabs.subscribe(({ tabs }) => {
      for (const id of this.byTab.keys()) if (!tabs.some((tab) => tab.id === id)) this.forget(id);
    });
  }

  get(tab: number, name = ''): StoreApi<State> {
    const stores = this.byTab.get(tab) ?? new Map<string, StoreApi<State>>();
    const store = stores.get(name) ?? createStore(this.initial);
    this.byTab.set(tab, stores.set(name, store));
    return store;
  }

  forget(tab: number): void {
    for (const store of this.byTab.get(tab)?.values() ?? []) this.end(store.getState());
    this.byTab.delete(tab);
  }
}
