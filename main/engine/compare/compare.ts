import type { Difference, Tolerance } from '../../../protocol/compare';
import { childPath, isWithin } from '../../../protocol/path';
import { sortedNaturally } from '../hdf5/names';
import type { Group, Hdf5Object } from '../hdf5/object';
import type { Link, Selection } from '../hdf5/source';
import { userBlockOf } from '../hdf5/outline';
import type { Job } from '../jobs/job';
import { indexesOf, isIndexFolder } from '../tables/pytables/indexes';
import type { Table } from '../tables/table';
import { changed, type Comparison, type Finding } from './comparison';
import { compareHeaders, unknown } from './headers';
import { namesFrom } from './names';
import { compareTables, frameOf, rowsHolding } from './tables';
import { compareValues } from './values';

/** What repeats a frame's columns and length. */
const BOOKKEEPING =
  /^(NROWS|FIELD_\d+_\w+|.+_(kind|dtype|meta)|non_index_axes|values_cols|data_columns|nblocks|block\d+_items_variety|column_order)$/;

/** Where a pandas fixed frame has the names of its columns. */
const LABELS = /\/(axis\d|block\d+_items)(_\w+)?$/;

/** One end of a link: an object, or the words for a link that is not followed. */
type End = Hdf5Object | string;

interface Walk extends Comparison {
  /** On each side, the first path to each object that has several. */
  firstPaths: [Map<string, string>, Map<string, string>];
  compared: Set<string>;
  /** Within a frame: the blocks of each dataset of A whose values differ. */
  blocks?: Map<string, Selection[]>;
}

export function linkText(link: Exclude<Link, { kind: 'hard' }>): string {
  if (link.kind === 'custom') return `link of class ${link.class}`;
  return `link to ${link.kind === 'external' ? `${link.file}::` : ''}${link.target}`;
}

async function endOf(group: Group, name: string): Promise<End | undefined> {
  const link = await group.link(name);
  return link && (link.kind === 'hard' ? group.member(name) : linkText(link));
}

const wordFor = (end: End): string => (typeof end === 'string' ? end : end.kind);

function at(path: string, findings: Finding[]): Difference[] {
  return findings.map((finding) => ({ path, ...finding }));
}

/** An index is a way to find values, and none of them. */
async function compareIndexes(a: Hdf5Object, b: Hdf5Object): Promise<Finding[]> {
  const listed = async (object: Hdf5Object): Promise<string> => {
    const indexes = object.kind === 'dataset' ? await indexesOf(object) : [];
    return (
      indexes
        .map(({ field, isDirty }) => field.join('.') + (isDirty ? ' (out of date)' : ''))
        .join(', ') || 'none'
    );
  };
  return changed('indexes', await listed(a), await listed(b), true);
}

async function* members(walk: Walk, path: string, a: Group, b: Group): AsyncGenerator<Difference> {
  for (const name of sortedNaturally([
    ...new Set([...(await a.memberNames()), ...(await b.memberNames())]),
  ])) {
    const place = childPath(path, name);
    try {
      const [x, y] = [await endOf(a, name), await endOf(b, name)];
      const isIndex = async (end: End | undefined): Promise<boolean> =>
        end === undefined || (typeof end !== 'string' && (await isIndexFolder(end)));
      if ((await isIndex(x)) && (await isIndex(y))) continue;

      const what = typeof x === 'string' || typeof y === 'string' ? 'link' : 'object';
      if (x === undefined) yield { path: place, change: 'added', what, b: wordFor(y ?? '') };
      else if (y === undefined) yield { path: place, change: 'removed', what, a: wordFor(x) };
      else if (typeof x === 'string' || typeof y === 'string')
        yield* at(place, changed(what, wordFor(x), wordFor(y)));
      else yield* objects(walk, place, x, y);
    } catch (error) {
      yield* at(place, unknown('object', error));
    }
    await walk.advance(0);
  }
}

/** The stored objects are compared first, which is quick, and tells which rows to look at. */
async function* frames(
  walk: Walk,
  path: string,
  groups: [Group, Group],
  tables: [Table, Table],
  own: Finding[],
): AsyncGenerator<Difference> {
  const blocks = new Map<string, Selection[]>();
  const raw = at(path, own);
  for await (const found of members({ ...walk, tolerance: undefined, blocks }, path, ...groups))
    raw.push(found);

  const real = raw.filter(({ isStorage }) => !isStorage);
  if (real.length === 0) return void (yield* raw);

  const only = real.every(({ what }) => what === 'values')
    ? rowsHolding(tables[0], blocks)
    : undefined;
  const logical = await compareTables(walk, ...tables, only).catch((error: unknown) =>
    unknown('values', error),
  );
  yield* at(path, logical);

  const parts = tables.flatMap(({ datasets }, side) => {
    const { length } = groups[side]?.path.replace(/\/$/, '') ?? '';
    return datasets.map((dataset) => path.replace(/\/$/, '') + dataset.path.slice(length));
  });
  const isExplained = ({ path: place, what, name, change, isStorage }: Difference): boolean => {
    const isPart = LABELS.test(place) || parts.some((part) => isWithin(part, place));
    if (isStorage || change === 'unknown' || !isPart) return false;
    if (logical.length === 0) return what === 'values' && walk.tolerance !== undefined;
    return name === undefined || BOOKKEEPING.test(name);
  };
  yield* raw.filter((found) => !isExplained(found));
}

async function* objects(
  walk: Walk,
  path: string,
  a: Hdf5Object,
  b: Hdf5Object,
): AsyncGenerator<Difference> {
  if (a.kind !== b.kind) return void (yield* at(path, changed('object', a.kind, b.kind)));

  if ([a, b].some(({ description }) => description.linkCount !== 1)) {
    const [ours, theirs] = [a, b].map(({ identity }, side) => {
      const first = walk.firstPaths[side]?.get(identity);
      walk.firstPaths[side]?.set(identity, first ?? path);
      return first === undefined ? 'an object of its own' : `the same object as ${first}`;
    });
    yield* at(path, changed('link', ours ?? '', theirs ?? ''));

    const pair = `${a.identity}\0${b.identity}`;
    if (walk.compared.has(pair)) return;
    walk.compared.add(pair);
  }

  const own = [...(await compareHeaders(walk, a, b)), ...(await compareIndexes(a, b))];
  if (a.kind === 'group' && b.kind === 'group') {
    const ours = walk.blocks ? undefined : await frameOf(a);
    const theirs = ours && (await frameOf(b));
    if (ours && theirs) return void (yield* frames(walk, path, [a, b], [ours, theirs], own));

    yield* at(path, own);
    return void (yield* members(walk, path, a, b));
  }

  yield* at(path, own);
  if (a.kind !== 'dataset' || b.kind !== 'dataset') return;
  try {
    const { findings, blocks } = await compareValues(walk, a, b);
    if (blocks.length > 0) walk.blocks?.set(a.identity, blocks);
    yield* at(path, findings);
  } catch (error) {
    yield* at(path, unknown('values', error));
  }
}

/** The differences from `a` to `b`, and from all below the one to all below the other. */
export async function* compare(
  a: Hdf5Object,
  b: Hdf5Object,
  options: { tolerance?: Tolerance | undefined; maxCells: number },
  job: Job,
): AsyncGenerator<Difference> {
  for (const { content } of [a, b]) content.requireOneFile('compared');
  let done = 0;
  const walk: Walk = {
    ...options,
    job,
    names: [namesFrom(a, a.path, job), namesFrom(b, a.path, job)],
    firstPaths: [new Map<string, string>(), new Map<string, string>()],
    compared: new Set(),
    advance(bytes) {
      done += bytes;
      return job.pause(() => ({ done, total: null, unit: 'bytes' }));
    },
  };

  const [first, second] = [a.place, b.place];
  if (first.path === '/' && second.path === '/' && first.file !== second.file)
    yield* at(
      '/',
      changed(
        'user block',
        await userBlockOf(a.content, first.file),
        await userBlockOf(b.content, second.file),
      ),
    );
  yield* objects(walk, a.path, a, b);
}
