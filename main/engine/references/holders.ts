import { childPath } from '../../../protocol/path';
import { hasReferences } from '../hdf5/data-type';
import type { Source } from '../hdf5/source';
import type { Job } from '../jobs/job';

/** A dataset, or one attribute of any object, whose type has references in it. */
export interface Holder {
  path: string;
  attribute?: string;
}

export interface HardLink {
  path: string;
  address: number;
  kind: 'group' | 'dataset' | 'datatype';
  attributeCount: number;
  /** False where another link has already led to the object. */
  isFirst: boolean;
}

/** Every hard link from `start` down, but for `without` and what only that leads to. */
export async function* hardLinks(
  source: Source,
  start: string,
  job: Job,
  without?: string,
): AsyncGenerator<HardLink> {
  const seen = new Set<number>();
  const waiting = [start];

  for (let path = waiting.pop(); path !== undefined; path = waiting.pop()) {
    if (path === without || (path !== start && (await source.link(path))?.kind !== 'hard'))
      continue;

    const header = await source.header(path);
    const isFirst = !seen.has(header.address);
    seen.add(header.address);
    yield { ...header, path, isFirst };

    if (isFirst && header.kind === 'group') {
      for (const name of await source.memberNames(path, 'creation'))
        waiting.push(childPath(path, name));
    }
    await job.pause(() => ({ done: seen.size, total: null, unit: 'objects' }));
  }
}

export async function holdersAt(
  source: Source,
  { path, kind, attributeCount }: HardLink,
): Promise<Holder[]> {
  const holders: Holder[] = [];
  const description = kind === 'dataset' ? await source.describe(path) : undefined;
  if (description?.kind === 'dataset' && hasReferences(description.type)) holders.push({ path });

  for (const attribute of attributeCount > 0 ? await source.attributeNames(path) : []) {
    const stored = await source.readAttribute(path, attribute);
    if (stored && hasReferences(stored.elements.type)) holders.push({ path, attribute });
  }
  return holders;
}
