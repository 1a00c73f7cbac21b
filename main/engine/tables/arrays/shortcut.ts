import type { Direct } from '../direct';
import type { LogicalArray } from './logical-array';

/** How an array's elements come from those of one dataset, one for one. */
export interface Shortcut extends Direct {
  /** For each of the array's axes, the dataset's. `line.at` has the position on the others. */
  axes: number[];
}

/**
 * Kept by `read` and not by array: most arrays are copies of another with a few parts replaced,
 * and one that reads in another way must lose the shortcut without having to say so.
 */
const shortcuts = new WeakMap<LogicalArray['read'], Shortcut>();

export function withShortcut(array: LogicalArray, shortcut: Shortcut | undefined): LogicalArray {
  if (shortcut) shortcuts.set(array.read, shortcut);
  return array;
}

/** Gives `array` the shortcut of the one that it was made from, with some changes. */
export function inheriting(
  from: LogicalArray,
  change: (shortcut: Shortcut) => Partial<Shortcut>,
  array: LogicalArray,
): LogicalArray {
  const shortcut = shortcuts.get(from.read);
  return withShortcut(array, shortcut && { ...shortcut, ...change(shortcut) });
}

/** The elements along one of the array's axes, through the element at `index`. */
export function directAlong(
  array: LogicalArray,
  axis: number,
  index: number[],
): Direct | undefined {
  const shortcut = shortcuts.get(array.read);
  const stored = shortcut?.axes[axis];
  if (!shortcut || stored === undefined) return undefined;

  const { line, axes } = shortcut;
  const at = line.at.map((position, other) => index[axes.indexOf(other)] ?? position);
  return { ...shortcut, line: { ...line, axis: stored, at } };
}
