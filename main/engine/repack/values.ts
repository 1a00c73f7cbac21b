import { Fault } from '../../../protocol/fault';
import type { Transaction } from '../document/transaction';
import { BlockWriter, type Placement } from '../hdf5/block-writer';
import { blocksOf, measuredBlocks, rowsAtOnce } from '../hdf5/blocks';
import { elementCount, hasReferences, hasSlots } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { filterName, isLossless } from '../hdf5/filters';
import { blocksAhead, Grid } from '../hdf5/grid';
import { Sorter } from '../hdf5/sorter';
import type { Selection } from '../hdf5/source';
import { plainStored, type Elements } from '../hdf5/values/elements';
import type { Target } from '../hdf5/values/reference';
import { ahead } from '../jobs/ahead';
import type { Job } from '../jobs/job';
import { repointed } from '../references/repoint';
import { packed } from './padding';
import type { PlannedObject } from './plan';
import type { RowChoice } from './rows';

type Piece = [block: Selection, values: Elements];

/** The rows of the output that a block of the source has. */
function projection({ axis, start, step, count }: RowChoice) {
  return (block: Selection): Selection | undefined => {
    const from = (block.start[axis] ?? 0) - start;
    const first = Math.max(0, Math.ceil(from / step));
    const end = Math.min(count, Math.ceil((from + (block.count[axis] ?? 0)) / step));
    if (first >= end) return undefined;
    return { start: block.start.with(axis, first), count: block.count.with(axis, end - first) };
  };
}

function origin(block: Selection, rows: RowChoice | undefined): Selection {
  if (!rows) return block;
  const { axis, start, step } = rows;
  return {
    start: block.start.with(axis, start + (block.start[axis] ?? 0) * step),
    count: block.count,
    step: block.count.map((_, other) => (other === axis ? step : 1)),
  };
}

async function* sortedRows(
  grid: Grid,
  rows: RowChoice,
  chunks: number[] | null,
  job: Job,
): AsyncGenerator<Piece> {
  const { type, shape, storage } = grid.dataset;
  const { size } = type;
  const { by, descending } = rows.order as NonNullable<RowChoice['order']>;
  const sorter = new Sorter(size, by, descending);

  try {
    const add = async ({ start: [first = 0], count }: Selection): Promise<number> => {
      await sorter.add((await grid.read({ start: [first], count })).bytes, first);
      return first;
    };
    for await (const done of ahead(
      blocksOf(shape ?? [], size, storage.chunks),
      blocksAhead(grid.dataset),
      add,
    ))
      await job.pause(() => ({ done, total: shape?.[0] ?? 0, unit: 'rows' }));

    let taken = 0;
    for (const block of blocksOf([rows.count], size, chunks)) {
      const [first = 0] = origin(block, rows).start;
      const [count = 0] = block.count;
      const [bytes, end] = [Buffer.alloc(count * size), first + (count - 1) * rows.step + 1];

      for (let filled = 0; taken < end;) {
        const batch = await sorter.take(Math.min(end - taken, rowsAtOnce(size)));
        const stop = taken + batch.numbers.length;
        for (let row = first + filled * rows.step; row < stop; row = first + filled * rows.step) {
          const run = rows.step === 1 ? stop - row : 1;
          batch.bytes.copy(bytes, filled * size, (row - taken) * size, (row - taken + run) * size);
          filled += run;
        }
        taken = stop;
        await job.pause();
      }
      yield [block, { ...plainStored(bytes), type }];
    }
  } finally {
    sorter.close();
  }
}

/** What `output` is to hold, in the source's own type. */
export function chosenValues(
  grid: Grid,
  rows: RowChoice | undefined,
  output: Dataset,
  job: Job,
): AsyncGenerator<Piece> {
  const { chunks } = output.storage;
  if (rows?.order) return sortedRows(grid, rows, chunks, job);

  const blocks = grid.writtenBlocks({
    shape: output.shape ?? [],
    chunks,
    project: rows && projection(rows),
  });
  const read = (block: Selection): Promise<Elements> => grid.read(origin(block, rows));
  if (hasSlots(output.type)) return measuredBlocks(blocks, read);
  return ahead(blocks, blocksAhead(grid.dataset, output), async (block) => [
    block,
    await read(block),
  ]);
}

/** `advance` is told how many elements have been written. */
export async function copyValues(
  { content, writer, job }: Transaction,
  { object, to, rows, differences }: PlannedObject,
  repoint: (target: Target) => Target | null,
  advance: (elements: number) => Promise<void>,
): Promise<void> {
  const dataset = object as Dataset;
  if (elementCount(dataset.shape) === 0) return;

  const [grid, output] = [await Grid.of(dataset), (await content.object(to)) as Dataset];
  const target = await BlockWriter.of(writer, output);
  const isRaw = target.takesRaw(grid) && !rows && !differences.type;
  const lossy = output.storage.filters.find((filter) => !isLossless(filter));
  if (lossy && !isRaw)
    throw new Fault(`the lossy filter ${filterName(lossy)} would have to encode the values again`);

  const width = hasSlots(dataset.type) ? 1 : blocksAhead(dataset, output);
  let placements: AsyncGenerator<[Selection, Placement]>;
  if (rows || differences.type || hasSlots(dataset.type)) {
    placements = ahead(chosenValues(grid, rows, output, job), width, async ([block, read]) => {
      const elements = differences.type ? packed(read, output.type) : read;
      const values = hasReferences(elements.type) ? repointed(elements, repoint).values : elements;
      return [block, await target.prepare(block, values)];
    });
  } else {
    const blocks = grid.writtenBlocks(
      isRaw ? undefined : { shape: output.shape ?? [], chunks: output.storage.chunks },
    );
    placements = ahead(blocks, width, async (block) => [
      block,
      await target.prepareCopy(block, grid),
    ]);
  }

  for await (const [block, place] of placements) {
    await place();
    await advance(elementCount(block.count));
  }
}
