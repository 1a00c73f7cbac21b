/** What HDF5 cannot change in place is written anew beside the old, and then takes its place. */
import { childPath, parentPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import { blocksOf } from '../../hdf5/blocks';
import type { NewDataset } from '../../hdf5/change';
import { elementCount, hasSlots, type DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Hdf5Object } from '../../hdf5/object';
import type { Selection } from '../../hdf5/source';
import type { Elements, Stored } from '../../hdf5/values/elements';
import { findHolders, repointHolder } from '../../references/repoint';
import { markIndexesDirty } from '../pytables/upkeep';
import { requireOwn, requireOwnValues, requireWritable } from '../writable';
import { withStorage, type StorageWishes } from './storage';

export interface Differences extends StorageWishes, Partial<Pick<NewDataset, 'fill' | 'ordered'>> {
  type?: DataType | undefined;
  shape?: number[];
}

/** A free name in the same group. */
export async function draftPath({ writer }: Transaction, beside: string): Promise<string> {
  for (let number = 0; ; number++) {
    const path = childPath(parentPath(beside), `h5desk-draft-${number}`);
    if (!(await writer.link(path))) return path;
  }
}

/** An empty dataset that is like `old` but for the differences. Gives its path. */
export async function draftLike(
  transaction: Transaction,
  old: Dataset,
  differences: Differences,
): Promise<string> {
  // Values under a lossy filter may move only to storage that keeps them as they are.
  (differences.compression === undefined ? requireWritable : requireOwnValues)(old);
  const { writer } = transaction;
  const { path } = old.place;
  const { type, shape = old.shape, ordered = await writer.isOrdered(path) } = differences;

  const maxShape = (shape ?? []).map((side, axis) => {
    const most = old.description.maxShape[axis];
    if (most === null) return null;
    return most === undefined || most === old.shape?.[axis] ? side : Math.max(most, side);
  });
  const fill = type ? differences.fill : (await writer.datasetDetails(path)).fillValue;
  const { chunks, filters } = old.storage;
  const base = { type: type ?? { of: path }, shape, maxShape, chunks, filters, fill, ordered };

  const draft = await draftPath(transaction, path);
  const dataset = withStorage(base, type ?? old.type, differences, type !== undefined);
  await writer.change(draft, { kind: 'createDataset', ...dataset });
  return draft;
}

/** The draft gets the attributes of `old`, and all links and references that led to that. */
export async function replaceWith(
  transaction: Transaction,
  old: Hdf5Object,
  draft: string,
): Promise<void> {
  requireOwn(old);
  const { writer } = transaction;
  const { address, linkCount = 1 } = old.description;
  // An index names rows by the chunk that they lie in.
  const fresh = await transaction.content.object(draft);
  if (
    old.kind === 'dataset' &&
    fresh.kind === 'dataset' &&
    old.storage.chunks?.[0] !== fresh.storage.chunks?.[0]
  )
    await markIndexesDirty(transaction, old, []);
  await writer.change(draft, { kind: 'copyAttributes', from: old.place.path });

  const links = linkCount > 1 ? [] : [old.place.path];
  const onLink = (link: { path: string; address: number }): unknown =>
    link.address === address && links.push(link.path);

  for (const holder of await findHolders(transaction, {
    onLink: linkCount > 1 ? onLink : undefined,
  })) {
    await repointHolder(transaction, writer, holder, (target) =>
      target.address === address && !target.file ? { ...target, path: draft } : target,
    );
  }

  await takeOver(transaction, links, draft);
}

/** The links come to lead to the draft, which loses its own name. */
export async function takeOver(
  { writer }: Transaction,
  links: string[],
  draft: string,
): Promise<void> {
  for (const link of links) {
    await writer.change(link, { kind: 'unlink' });
    await writer.change(link, { kind: 'hardLink', target: draft });
  }
  await writer.change(draft, { kind: 'unlink' });
}

function isZero({ bytes }: Stored): boolean {
  return bytes.length > 0 && bytes[0] === 0 && bytes.subarray(1).equals(bytes.subarray(0, -1));
}

/** Rewrites a dataset in a stream. Where the shape differs, the values that both have are kept. */
export async function rewrite(
  transaction: Transaction,
  old: Dataset,
  differences: Differences,
  convert: (elements: Elements, block: Selection) => Stored | Promise<Stored> = (elements) =>
    elements,
): Promise<void> {
  const { content, writer, job } = transaction;
  const path = await draftLike(transaction, old, differences);
  const draft = (await content.object(path)) as Dataset;

  const { chunks } = draft.storage;
  const startsAsZeros =
    chunks && !hasSlots(draft.type) && !(await writer.datasetDetails(path)).fillValue;
  const shape = old.shape?.map((side, axis) => Math.min(side, draft.shape?.[axis] ?? side));
  const [size, total] = [Math.max(old.type.size, draft.type.size), elementCount(shape ?? null)];

  let done = 0;
  for (const block of shape ? blocksOf(shape, size, chunks ?? old.storage.chunks) : []) {
    const values = await convert(await old.read(block), block);
    // Chunks that were never written stay so.
    if (!startsAsZeros || !isZero(values)) await writer.write(path, block, [], values);

    done += elementCount(block.count);
    await job.pause(() => ({ done: done * size, total: total * size, unit: 'bytes' }));
  }
  await replaceWith(transaction, old, path);
}
