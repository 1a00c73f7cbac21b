import { Fault } from '../../../protocol/fault';
import { parentPath } from '../../../protocol/path';
import { totalOf, type DiskUsage, type Usage } from '../../../protocol/repack';
import { walk } from '../browse/walk';
import { measuredBlocks } from '../hdf5/blocks';
import type { Content } from '../hdf5/content';
import { contains, elementCount, hasSlots, type DataType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { filterLabel } from '../hdf5/filters';
import { Grid } from '../hdf5/grid';
import type { Hdf5Object } from '../hdf5/object';
import { requireNative, type NativeSource } from '../hdf5/open-source';
import { superblockOf } from '../hdf5/superblock';
import type { Stored } from '../hdf5/values/elements';
import type { Job } from '../jobs/job';
import { layoutOf } from '../tables/open-table';
import { isIndexFolder } from '../tables/pytables/indexes';
import { liesElsewhere } from './plan-dataset';

const SUPERBLOCK = 96;
/** An entry of HDF5's global heap has a header, and is padded to a multiple of eight bytes. */
const HEAP_ENTRY = 16;

/** An object reference lies in its slot, though reading it gives a part. */
function usesHeap(type: DataType): boolean {
  return (
    hasSlots(type) &&
    contains(type, (part) =>
      part.class === 'string'
        ? part.variable
        : part.class === 'sequence' || (part.class === 'reference' && part.style !== 'object'),
    )
  );
}

function heapSize({ ends }: Stored): number {
  return ends.reduce(
    (sum, end, at) => sum + HEAP_ENTRY + 8 * Math.ceil((end - (ends[at - 1] ?? 0)) / 8),
    0,
  );
}

async function addValues(
  usage: Usage,
  dataset: Dataset,
  source: NativeSource,
  job: Job,
): Promise<void> {
  const { type, shape, storage, place } = dataset;
  usage.logical = elementCount(shape) * type.size;
  if (storage.filters.length > 0) usage.filters = storage.filters.map(filterLabel).join(', ');
  if (liesElsewhere(dataset)) return;

  usage.stored = (await source.storedSize(place.path)).bytes;
  if (storage.layout === 'compact') usage.metadata -= usage.stored;
  if (!usesHeap(type)) return;

  const grid = await Grid.of(dataset);
  for await (const [, elements] of measuredBlocks(grid.writtenBlocks(), (block) =>
    grid.read(block),
  )) {
    usage.stored += heapSize(elements);
    usage.logical += elements.heap.length;
    await job.pause();
  }
}

/** Without its members. */
async function measure(
  usage: Usage,
  object: Hdf5Object,
  source: NativeSource,
  job: Job,
): Promise<void> {
  if (await isIndexFolder(object)) usage.kind = 'index';
  else if (object.kind === 'group' && object.path !== '/') {
    const layout = await layoutOf(object);
    if (layout && !layout.browsable) usage.kind = 'table';
  }

  usage.metadata = await source.metadataSize(object.place.path);
  if (object.kind === 'dataset') await addValues(usage, object, source, job);
  for (const name of await object.attributeNames()) {
    const stored = await object.storedAttribute(name);
    if (stored && usesHeap(stored.elements.type)) usage.metadata += heapSize(stored.elements);
  }
}

/** An object with several links counts once, at the first. `stored` has the datasets outside the indexes. */
export async function diskUsage(
  content: Content,
  job: Job,
): Promise<{ usage: DiskUsage; stored: Map<Dataset, number> }> {
  content.requireOneFile('measured');
  const source = requireNative(await content.sourceOf(content.file), 'measure a file');
  const [byPath, seen, stored] = [
    new Map<string, Usage>(),
    new Set<string>(),
    new Map<Dataset, number>(),
  ];

  for await (const { path, object, fault } of walk(content, '/')) {
    if (object ? seen.has(object.identity) : !fault) continue;

    const usage: Usage = {
      path,
      kind: object?.kind ?? 'group',
      stored: 0,
      logical: 0,
      metadata: 0,
      indexes: 0,
      members: [],
    };
    try {
      if (object) await measure(usage, object, source, job);
      if (fault) throw fault;
    } catch (error) {
      job.signal?.throwIfAborted();
      usage.error = Fault.from(error).message;
    }

    if (byPath.get(parentPath(path))?.kind === 'index') usage.kind = 'index';
    if (usage.kind === 'index')
      Object.assign(usage, { stored: 0, logical: 0, metadata: 0, indexes: totalOf(usage) });
    else if (object?.kind === 'dataset') stored.set(object, usage.stored);

    byPath.set(path, usage);
    if (object) seen.add(object.identity);
    await job.pause(() => ({ done: byPath.size, total: null, unit: 'objects' }));
  }

  for (const usage of [...byPath.values()].reverse()) {
    usage.members.reverse().sort((a, b) => totalOf(b) - totalOf(a));
    const parent = byPath.get(parentPath(usage.path));
    if (!parent || parent === usage) continue;

    parent.members.push(usage);
    for (const key of ['stored', 'logical', 'metadata', 'indexes'] as const)
      parent[key] += usage[key];
  }

  const root = byPath.get('/') as Usage;
  root.metadata += SUPERBLOCK + superblockOf(source.snapshot).userBlockSize;
  const fileSize = source.snapshot.length;
  return { usage: { root, fileSize, reclaimable: Math.max(0, fileSize - totalOf(root)) }, stored };
}

/** Without the members that are too small to see beside their group, or beside the file. */
export function pruned(usage: Usage, least = totalOf(usage) / 100_000): Usage {
  const shown = usage.members
    .slice(0, 500)
    .filter((member) => totalOf(member) >= least || member.error);
  return { ...usage, members: shown.map((member) => pruned(member, least)) };
}
