import { Fault } from '../../../protocol/fault';
import { parentPath } from '../../../protocol/path';
import { repointed } from '../references/repoint';
import type { Item, Plan } from './plan';

/** The paths in the output that must exist before the item can be made. */
function needsOf(item: Item, { objects }: Plan): string[] {
  if (item.kind === 'link') return item.link.kind === 'hard' ? [item.link.target] : [];

  const needs: string[] = [];
  if (item.fill) {
    repointed(item.fill, (target) => {
      const other = objects.get(target.address ?? -1);
      if (other) needs.push(other.to);
      return target;
    });
  }
  return needs;
}

/** That of the plan, but for a dataset whose fill value refers to a later object: that comes last. */
export async function inWritingOrder(plan: Plan): Promise<Item[]> {
  if (!plan.items.some((item) => item.kind === 'object' && item.fill)) return plan.items;

  const [made, first, last] = [new Set<string>(), [] as Item[], [] as Item[]];
  for (const item of plan.items) {
    const isReady = needsOf(item, plan).every((path) => made.has(path));
    (isReady ? first : last).push(item);
    if (isReady) made.add(item.to);

    const from = item.kind === 'link' ? item.from : item.object.place.path;
    if (!isReady && (await plan.source.isOrdered(parentPath(from))))
      throw new Fault(
        `${from}: its fill value refers to a later object, so the order of its group cannot be kept`,
      );
  }
  return [...first, ...last];
}
