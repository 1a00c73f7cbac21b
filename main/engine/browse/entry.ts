import { Fault } from '../../../protocol/fault';
import type { Entry } from '../../../protocol/object';
import { baseName, childPath, parentPath, pathParts } from '../../../protocol/path';
import type { Params, Reply } from '../../../protocol/requests';
import type { Content } from '../hdf5/content';
import type { Group, Hdf5Object } from '../hdf5/object';
import type { Link } from '../hdf5/source';
import { typeLabel } from '../hdf5/type-name';
import type { Job } from '../jobs/job';
import { layoutOf, tableOf } from '../tables/open-table';

function linkOf(link: Link | undefined): Entry['link'] {
  if (link?.kind === 'soft') return { target: link.target };
  return link?.kind === 'external' ? { target: link.target, file: link.file } : undefined;
}

/** The ancestor that is the same group, where there is one. */
async function cycleOf(group: Group): Promise<string | undefined> {
  for (let path = group.path; path !== '/';) {
    path = parentPath(path);
    if ((await group.content.object(path)).identity === group.identity) return path;
  }
  return undefined;
}

async function storedEntry(object: Hdf5Object): Promise<Omit<Entry, 'name' | 'path'>> {
  switch (object.kind) {
    case 'group':
      return { kind: 'group', members: object.description.members, cycle: await cycleOf(object) };
    case 'dataset':
      return { kind: 'dataset', shape: object.shape, label: typeLabel(object.type) };
    case 'datatype':
      return { kind: 'datatype', label: typeLabel(object.description.type) };
  }
}

/** A table that is a group has `members` only with `storage`. */
export async function entryOf(object: Hdf5Object, storage: boolean): Promise<Entry> {
  const stored = { name: baseName(object.path), path: object.path, ...(await storedEntry(object)) };
  const layout = await layoutOf(object);
  if (!layout) return stored;

  // A group whose layout is broken keeps its members in reach.
  const table = await tableOf(object).catch(() => undefined);
  const entry: Entry = { ...stored, kind: 'table', label: layout.name };
  if (!table) return entry;

  const { rowCount, columnCount, indexColumns, axes } = table.description;
  const isList = object.kind === 'dataset' && object.type.class !== 'compound';
  const flat = isList ? [rowCount] : [rowCount, columnCount - indexColumns];
  const shape = axes?.map((axis) => axis.size) ?? flat;
  const { browsable } = layout;
  return { ...entry, shape, browsable, members: storage || browsable ? stored.members : undefined };
}

/** Never fails: a member that cannot be read is a broken entry, with the cause. */
export async function memberEntry(group: Group, name: string, storage: boolean): Promise<Entry> {
  const path = childPath(group.path, name);
  let link: Entry['link'];

  try {
    link = linkOf(await group.link(name));
    return { ...(await entryOf(await group.member(name), storage)), link };
  } catch (error) {
    return { name, path, kind: 'broken', link, error: Fault.from(error).toData() };
  }
}

export async function groupAt(content: Content, path: string): Promise<Group> {
  const object = await content.object(path);
  if (object.kind !== 'group')
    throw new Fault(`${object.path} is not a group`, { code: 'notFound' });
  return object;
}

export async function listGroup(
  content: Content,
  params: Params<'listGroup'>,
  job: Job,
): Promise<Reply<'listGroup'>> {
  const group = await groupAt(content, params.path);
  const names = await group.memberNames(params.order);

  const entries: Entry[] = [];
  for (const name of names.slice(params.start, params.start + params.count)) {
    entries.push(await memberEntry(group, name, params.storage));
    await job.pause();
  }
  return { total: names.length, entries };
}

export async function locate(
  content: Content,
  { path, order }: Params<'locate'>,
): Promise<Reply<'locate'>> {
  const trail: Reply<'locate'> = [];
  let parent = '/';

  for (const name of pathParts(path)) {
    const group = await groupAt(content, parent);
    const position = (await group.memberNames(order)).indexOf(name);
    parent = childPath(parent, name);
    if (position < 0) throw new Fault(`${parent} does not exist`, { code: 'notFound' });
    trail.push({ position, entry: await memberEntry(group, name, true) });
  }
  return trail;
}
