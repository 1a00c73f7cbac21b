/** A reference holds an address, so whatever moves, copies or removes an object must mend them. */
import { Fault } from '../../../protocol/fault';
import type { Transaction } from '../document/transaction';
import { blocksOf } from '../hdf5/blocks';
import type { DataType } from '../hdf5/data-type';
import type { Source } from '../hdf5/source';
import { eachSlot, HeapBuilder, partAt, type Elements, type Stored } from '../hdf5/values/elements';
import { partFor, targetIn, type Target } from '../hdf5/values/reference';
import { hardLinks, holdersAt, type HardLink, type Holder } from './holders';

/** Gives the same target to leave a reference as it is, and `null` to empty it. */
export type Repointing = (target: Target, holder: Holder) => Target | null;

export function repointed(
  elements: Elements,
  repoint: (target: Target) => Target | null,
): { values: Stored; changes: number } {
  const heap = new HeapBuilder();
  let changes = 0;

  function rebuilt(type: DataType, original: Buffer): Buffer {
    const bytes = Buffer.from(original);
    eachSlot(type, bytes, (slotType, slot) => {
      let part = partAt(elements, slot, 0);
      if (part && slotType.class === 'sequence') part = rebuilt(slotType.base, part);
      if (part && slotType.class === 'reference') {
        const old = targetIn(part);
        const target = repoint(old);
        changes += Number(target !== old);
        part = target && partFor(target);
      }
      slot.fill(0);
      if (part) heap.add(part, slot, 0);
    });
    return bytes;
  }

  const values = heap.finish(rebuilt(elements.type, elements.bytes));
  return { values, changes };
}

/**
 * Reads the references of `holder` from `source`, and writes those that change to `to`, which is
 * the holder itself or a copy of it. Gives how many changed.
 */
export async function repointHolder(
  { writer, job }: Transaction,
  source: Source,
  holder: Holder,
  repointing: Repointing,
  to = holder.path,
): Promise<number> {
  const { path, attribute } = holder;
  const repoint = (target: Target): Target | null => repointing(target, holder);

  if (attribute !== undefined) {
    const stored = await source.readAttribute(path, attribute);
    const result = stored && repointed(stored.elements, repoint);
    if (result?.changes)
      await writer.writeAttribute(to, attribute, null, stored?.shape ?? null, result.values);
    return result?.changes ?? 0;
  }

  const dataset = await source.describe(path);
  if (dataset.kind !== 'dataset' || !dataset.shape) return 0;

  let total = 0;
  const { layout, externalFiles, chunks } = dataset.storage;
  for (const block of blocksOf(dataset.shape, dataset.type.size, chunks)) {
    const { values, changes } = repointed(await source.read(path, block), repoint);
    if (changes > 0 && (layout === 'virtual' || externalFiles.length > 0)) {
      throw new Fault(`the references in ${path} would have to change, and lie in another file`);
    }
    if (changes > 0) await writer.write(to, block, [], values);
    total += changes;
    await job.pause();
  }
  return total;
}

/** Walks the whole file, unless it is known to have no references and no links are wanted. */
export async function findHolders(
  { writer, job, known }: Transaction,
  { onLink, without }: { onLink?: ((link: HardLink) => void) | undefined; without?: string } = {},
): Promise<Holder[]> {
  const holders: Holder[] = [];
  const mayHaveAny = !known.hasNoReferences || writer.mayHaveAddedReferences;
  if (!mayHaveAny && !onLink) return holders;

  for await (const link of hardLinks(writer, '/', job, without)) {
    onLink?.(link);
    if (mayHaveAny && link.isFirst) holders.push(...(await holdersAt(writer, link)));
  }
  known.hasNoReferences = holders.length === 0;
  writer.mayHaveAddedReferences = false;
  return holders;
}

/** A region names positions, which mean other values once rows have moved. */
export async function refuseIfRegionsPointAt(
  transaction: Transaction,
  address: number,
): Promise<void> {
  const refuse: Repointing = (target, { path }) => {
    if (target.address !== address || !target.region || target.region.kind === 'all') return target;
    throw new Fault(
      `a region reference in ${path} points into it, and would come to mean other values`,
    );
  };
  for (const holder of await findHolders(transaction)) {
    await repointHolder(transaction, transaction.writer, holder, refuse);
  }
}
