import type { DocumentState } from '../../protocol/document';
import { isWithin } from '../../protocol/path';
import { useTabs, type Place } from './tabs';

type History = DocumentState['history'];

function movesBetween(before: History, after: History): [from: string, to: string][] {
  const moves = (from: number, to: number): [string, string][] =>
    after.steps
      .slice(from, to)
      .flatMap(({ movedFrom, path }) => (movedFrom === undefined ? [] : [[movedFrom, path]]));

  if (after.position >= before.position) return moves(before.position, after.position);

  // A History that was cut short by Save or Reload has not gone back.
  if (after.steps.length !== before.steps.length) return [];
  return moves(after.position, before.position)
    .reverse()
    .map(([from, to]) => [to, from]);
}

/** A tab stays with its object when that is renamed or moved, and when that is undone. */
export function followMoves(document: string, before: History, after: History): void {
  for (const [from, to] of movesBetween(before, after)) {
    const moved = <P extends Place>(place: P): P =>
      place.document === document && isWithin(place.path, from)
        ? { ...place, path: to + place.path.slice(from.length) }
        : place;

    useTabs.setState(({ tabs, trail }) => ({ tabs: tabs.map(moved), trail: trail.map(moved) }));
  }
}
