import { Fault } from '../../../protocol/fault';
import { baseName, childPath, normalPath, parentPath } from '../../../protocol/path';
import type { Content } from '../hdf5/content';
import type { Group, Hdf5Object } from '../hdf5/object';
import type { Link } from '../hdf5/source';
import { groupAt } from './entry';

/** What one link leads to. A group that cannot be listed has both an object and a fault. */
export interface Visit {
  path: string;
  link?: Extract<Link, { kind: 'soft' | 'external' }>;
  object?: Hdf5Object;
  fault?: Fault;
}

async function visit(group: Group, name: string): Promise<Visit> {
  const path = childPath(group.path, name);
  try {
    const link = await group.link(name);
    if (link?.kind === 'soft' || link?.kind === 'external') return { path, link };
    return { path, object: await group.member(name) };
  } catch (error) {
    return { path, fault: Fault.from(error) };
  }
}

async function firstVisit(content: Content, path: string): Promise<Visit> {
  if (path === '/') return { path, object: await content.object(path) };

  const first = await visit(await groupAt(content, parentPath(path)), baseName(path));
  if (first.fault?.code === 'notFound') throw first.fault;
  return first;
}

/**
 * The link at `start` and those below it, depth first, to `depth` levels. Soft and external links
 * are not followed, and a group reached again is not entered again.
 */
export async function* walk(
  content: Content,
  start: string,
  depth = Infinity,
): AsyncGenerator<Visit> {
  const entered = new Set<string>();
  const open: { group: Group; names: Iterator<string, undefined> }[] = [];

  for (let next: Visit | undefined = await firstVisit(content, normalPath(start)); next;) {
    const { object } = next;
    if (object?.kind === 'group' && open.length < depth && !entered.has(object.identity)) {
      entered.add(object.identity);
      try {
        open.push({ group: object, names: (await object.memberNames()).values() });
      } catch (error) {
        next.fault = Fault.from(error);
      }
    }
    yield next;

    next = undefined;
    for (let level = open.at(-1); level && !next; level = open.at(-1)) {
      const name = level.names.next().value;
      if (name === undefined) open.pop();
      else next = await visit(level.group, name);
    }
  }
}
