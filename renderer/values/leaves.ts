import type { Value } from '../../protocol/value';
import { isNested } from './preview';

export interface Leaf {
  /** The way to it, such as `[2].pos.x`. */
  place: string;
  value: Value;
}

/** Every innermost value, in order. An empty list counts as one, or it would vanish. */
export function leavesOf(value: Value, place = '', leaves: Leaf[] = []): Leaf[] {
  const before = leaves.length;
  if (isNested(value)) {
    for (const [key, item] of value.entries()) {
      const step = typeof key === 'number' ? `[${key}]` : `${place && '.'}${key}`;
      leavesOf(item, place + step, leaves);
    }
  }

  if (leaves.length === before) leaves.push({ place, value });
  return leaves;
}
