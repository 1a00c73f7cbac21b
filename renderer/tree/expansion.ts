import { create } from 'zustand';

import { Fault } from '../../protocol/fault';
import type { Entry } from '../../protocol/object';
import { parentPath } from '../../protocol/path';
import { findDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { useSettings } from '../settings/settings';
import type { Place } from '../tabs/tabs';
import type { Branch, Branches, Slot } from './outline';

interface Expansion {
  expanded: ReadonlyMap<string, Branches>;
  cursor: Slot | undefined;
}

export const useExpansion = create<Expansion>(() => ({ expanded: new Map(), cursor: undefined }));

function changeBranches(document: string, change: (branches: Map<string, Branch>) => void): void {
  useExpansion.setState(({ expanded }) => {
    const branches = new Map(expanded.get(document));
    change(branches);
    const open = [...expanded].filter(([other]) => findDocument(other));
    return { expanded: new Map(open).set(document, branches) };
  });
}

export function canExpand({ kind, members, browsable, cycle }: Entry): boolean {
  const holdsMembers = kind === 'group' || browsable === true || useSettings.getState().showStorage;
  return holdsMembers && cycle === undefined && (members ?? 0) > 0;
}

export function expand({ document, path }: Place, branch: Branch): void {
  changeBranches(document, (branches) => branches.set(path, branch));
}

export function collapse({ document, path }: Place): void {
  changeBranches(document, (branches) => branches.delete(path));
}

async function countMembers({ document, path }: Place, signal?: AbortSignal): Promise<number> {
  const { order, showStorage: storage } = useSettings.getState();
  const params = { document, path, order, storage, start: 0, count: 0 };
  return (await ask('listGroup', params, { signal })).total;
}

export async function expandFile(document: string): Promise<void> {
  const root = { document, path: '/' };
  expand(root, { position: 0, members: await countMembers(root) });
}

function locate({ document, path }: Place, signal: AbortSignal) {
  return ask('locate', { document, path, order: useSettings.getState().order }, { signal });
}

async function measure(place: Place, signal: AbortSignal): Promise<Branch | undefined> {
  if (place.path === '/') return { position: 0, members: await countMembers(place, signal) };

  const found = (await locate(place, signal)).at(-1);
  if (!found || !canExpand(found.entry)) return undefined;
  return { position: found.position, members: found.entry.members ?? 0 };
}

/** Positions and counts move with the order and the content. A group that is gone collapses. */
export async function remeasure(document: string, signal: AbortSignal): Promise<void> {
  const paths = [...(useExpansion.getState().expanded.get(document)?.keys() ?? [])];
  const results = await Promise.allSettled(
    paths.map((path) => measure({ document, path }, signal)),
  );
  if (signal.aborted) return;

  changeBranches(document, (branches) => {
    for (const [index, path] of paths.entries()) {
      const result = results[index];
      if (!result || !branches.has(path)) continue;

      if (result.status === 'fulfilled' && result.value) branches.set(path, result.value);
      else if (result.status === 'fulfilled' || !isInterruption(result.reason))
        branches.delete(path);
    }
  });
}

function isInterruption(error: unknown): boolean {
  return error instanceof Fault && error.code === 'engineStopped';
}

/** Expands the way to an object, and gives its row, or that of the table that hides it. */
export async function expandTo(place: Place, signal: AbortSignal): Promise<Slot> {
  const { document } = place;
  const steps = place.path === '/' ? [] : await locate(place, signal);
  if (steps.length > 0 && !useExpansion.getState().expanded.get(document)?.has('/')) {
    await expandFile(document);
  }
  signal.throwIfAborted();

  let slot: Slot = { document, parent: null, position: 0 };
  for (const [index, { position, entry }] of steps.entries()) {
    slot = { document, parent: parentPath(entry.path), position };
    if (index === steps.length - 1 || !canExpand(entry)) break;
    expand({ document, path: entry.path }, { position, members: entry.members ?? 0 });
  }
  return slot;
}
