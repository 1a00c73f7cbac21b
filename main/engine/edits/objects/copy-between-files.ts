/** What HDF5's own copy gets wrong in another file, without saying so. */
import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import { blocksOf } from '../../hdf5/blocks';
import { hasReferences, hasVariableLength } from '../../hdf5/data-type';
import type { Source } from '../../hdf5/source';
import { draftPath, takeOver } from '../datasets/rewrite';
import { withStorage } from '../datasets/storage';

/** `links` are all the names of the copy of the dataset at `from`. */
export async function mendCopy(
  transaction: Transaction,
  source: Source,
  from: string,
  links: [string, ...string[]],
  copyOf: (path: string) => string | undefined,
): Promise<void> {
  const { writer, job } = transaction;
  const original = await source.describe(from);
  if (original.kind !== 'dataset') return;

  const { type, shape, maxShape, storage } = original;
  const lost = storage.virtualSources.find(
    ({ file, path }) => file === '.' && copyOf(path) !== path,
  );
  if (lost)
    throw new Fault(
      `${from} is a virtual dataset, and its copy would not find the values of ${lost.path}`,
    );

  // A fill value of variable length keeps its address in the old file, so such a copy is made anew.
  const fill = hasVariableLength(type) ? (await source.datasetDetails(from)).fillValue : undefined;
  if (!fill) return;
  if (hasReferences(type))
    throw new Fault(`${from} has references and a fill value, which cannot go to another file`);

  const [copy] = links;
  const draft = await draftPath(transaction, copy);
  const { chunks, filters } = storage;
  const ordered = (await source.isOrdered?.(from)) ?? false;
  const base = { type: { of: copy }, shape, maxShape, chunks, filters, fill, ordered };
  await writer.change(draft, { kind: 'createDataset', ...withStorage(base, type, {}, false) });

  for (const block of shape ? blocksOf(shape, type.size, chunks) : []) {
    await writer.write(draft, block, [], await source.read(from, block));
    await job.pause();
  }
  await writer.change(draft, { kind: 'copyAttributes', from: copy });
  await takeOver(transaction, links, draft);
}
