import { create } from 'zustand';

import type { KeptQueries, Outcome } from '../../protocol/bridge';
import { host, resultOf } from '../host/host';

export const useKeptQueries = create<KeptQueries>(() => ({ named: [], history: [] }));

/** Reads them afresh, after `change` if there is one. Other windows change them too. */
export async function loadQueries(change?: Promise<Outcome<void>>): Promise<void> {
  if (change) await resultOf(change);
  useKeptQueries.setState(await resultOf(host.listQueries()));
}

export function noteQuery(sql: string): Promise<void> {
  return loadQueries(host.noteQuery(sql.trim()));
}
