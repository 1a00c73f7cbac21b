import { dirname } from 'node:path';

import { printJson } from '../../../protocol/json';
import { blocksOf, measuredBlocks } from '../hdf5/blocks';
import { elementCount, hasSlots } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { blocksAhead, Grid } from '../hdf5/grid';
import type { Selection } from '../hdf5/source';
import { decodeAll } from '../hdf5/values/decode';
import type { Elements } from '../hdf5/values/elements';
import { ahead } from '../jobs/ahead';
import { leavesOf, unflatten, wholeLeaf, type Leaf } from '../tables/leaves';
import { ChangedCells, named, type Comparison, type Finding, type Names } from './comparison';
import { sameElement, valueAt } from './same';

/** Stretches of this many elements are passed over where their bytes are equal. */
const STRETCH = 256;

/** Fields that one side lacks are told as a difference of type. */
function sharedLeaves({ type: a }: Elements, { type: b }: Elements): [Leaf, Leaf][] {
  const theirs = new Map(leavesOf(b).map((leaf) => [leaf.name, leaf]));
  if (a.class !== 'compound' || b.class !== 'compound') return [[wholeLeaf(a), wholeLeaf(b)]];

  return leavesOf(a).flatMap((leaf) => {
    const twin = theirs.get(leaf.name);
    return twin ? [[leaf, twin]] : [];
  });
}

/** Gives whether any cell of the block differs. */
export async function compareBlock(
  { job, tolerance, names }: Comparison,
  block: Selection,
  read: [Elements, Elements],
  cells: ChangedCells,
): Promise<boolean> {
  const [a, b] = [await named(read[0], names[0]), await named(read[1], names[1])];
  const isAlike = JSON.stringify(a.type) === JSON.stringify(b.type);
  const goesByBytes =
    isAlike &&
    a.heap.equals(b.heap) &&
    Buffer.from(a.ends.buffer).equals(Buffer.from(b.ends.buffer));
  const isEqual = (from: number, to: number): boolean =>
    goesByBytes && a.bytes.compare(b.bytes, from, to, from, to) === 0;

  const [leaves, count, size] = [sharedLeaves(a, b), elementCount(block.count), a.type.size];
  let differs = false;
  for (let first = 0; first < count; first += STRETCH) {
    const end = Math.min(count, first + STRETCH);
    if (isEqual(first * size, end * size)) continue;

    for (let flat = first; flat < end; flat++) {
      const spot = (stored: Elements, { type, offset }: Leaf) => ({
        type,
        stored,
        bytes: stored.bytes,
        at: flat * stored.type.size + offset,
      });
      for (const [ours, theirs] of leaves) {
        const [x, y] = [spot(a, ours), spot(b, theirs)];
        if (sameElement(x, y, tolerance)) continue;

        differs = true;
        cells.add(() => ({
          index: unflatten(flat, block.count).map((at, axis) => at + (block.start[axis] ?? 0)),
          ...(ours.type !== a.type && { column: ours.name }),
          a: valueAt(x),
          b: valueAt(y),
        }));
      }
    }
    await job.pause();
  }
  return differs;
}

/** What is written on neither side is the fill value on both, and is looked at only where those differ. */
async function blocksToCompare(
  { names }: Comparison,
  a: Grid,
  b: Grid,
  shape: number[],
): Promise<Iterable<Selection>> {
  const [ours, theirs] = [a.dataset, b.dataset];
  const [larger, smaller] = [a, b].sort(
    (x, y) => elementCount(y.dataset.storage.chunks) - elementCount(x.dataset.storage.chunks),
  );
  const chunks = larger?.dataset.storage.chunks ?? null;
  const isWhole = String(ours.shape) === String(theirs.shape);
  if (isWhole && smaller && smaller.density >= 1) return smaller.writtenBlocks({ shape, chunks });

  const all = blocksOf(shape, Math.max(ours.type.size, theirs.type.size), chunks);
  const isSparse = isWhole && a.density < 1 && b.density < 1;
  if (!isSparse || (await fillOf(ours, names[0])) !== (await fillOf(theirs, names[1]))) return all;

  const cells = { shape, chunks };
  const blocks = new Map<string, Selection>();
  for (const grid of [a, b]) {
    for (const block of grid.writtenBlocks(cells)) {
      for (const cell of cellsOf(block, chunks)) blocks.set(String(cell.start), cell);
    }
  }
  const before = (x: Selection, y: Selection): number =>
    x.start.map((at, axis) => at - (y.start[axis] ?? 0)).find(Boolean) ?? 0;
  return [...blocks.values()].sort(before);
}

/** A block of whole chunks, chunk by chunk. */
function* cellsOf(block: Selection, chunks: number[] | null): Generator<Selection> {
  for (const { start, count } of blocksOf(block.count, Infinity, chunks))
    yield { start: start.map((at, axis) => at + (block.start[axis] ?? 0)), count };
}

export async function fillOf(dataset: Dataset, names: Names): Promise<string> {
  const { fillValue } = await (await dataset.source()).datasetDetails(dataset.place.path);
  return fillValue ? printJson(decodeAll(await named(fillValue, names), [])) : 'none';
}

/** Both take their values from the same places in the same other files. */
function readSameBytes(a: Dataset, b: Dataset): boolean {
  const where = ({ place, storage, type, shape }: Dataset): string =>
    JSON.stringify([dirname(place.file), storage.externalFiles, type, shape]);
  return a.storage.externalFiles.length > 0 && where(a) === where(b);
}

/** Compares the values that both shapes have. `blocks` are those that hold the differences. */
export async function compareValues(
  comparison: Comparison,
  a: Dataset,
  b: Dataset,
): Promise<{ findings: Finding[]; blocks: Selection[] }> {
  const [cells, blocks] = [new ChangedCells(comparison.maxCells), [] as Selection[]];
  if (!a.shape || a.shape.length !== b.shape?.length || readSameBytes(a, b))
    return { findings: [], blocks };

  const shape = a.shape.map((side, axis) => Math.min(side, b.shape?.[axis] ?? 0));
  const [ours, theirs] = [await Grid.of(a), await Grid.of(b)];
  const wanted = await blocksToCompare(comparison, ours, theirs, shape);
  const look = async (block: Selection, read: [Elements, Elements]): Promise<void> => {
    if (await compareBlock(comparison, block, read, cells)) blocks.push(block);
  };

  if (hasSlots(a.type) || hasSlots(b.type)) {
    for await (const [block, elements] of measuredBlocks(wanted, (part) => ours.read(part))) {
      await look(block, [elements, await theirs.read(block)]);
      await comparison.advance(elements.bytes.length);
    }
    return { findings: cells.findings, blocks };
  }

  const isAlike = JSON.stringify(a.type) === JSON.stringify(b.type);
  const test = async (block: Selection) => ({
    block,
    isSame: isAlike && (await ours.isSurelySame(theirs, block)),
  });
  for await (const { block, isSame } of ahead(wanted, blocksAhead(a, b), test)) {
    if (!isSame) await look(block, await Promise.all([ours.read(block), theirs.read(block)]));
    await comparison.advance(elementCount(block.count) * a.type.size);
  }
  return { findings: cells.findings, blocks };
}
