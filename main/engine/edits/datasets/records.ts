/** Rewrites a list of compounds with other fields. */
import type { Transaction } from '../../document/transaction';
import { BlockWriter, type Placement } from '../../hdf5/block-writer';
import { rowsAtOnce } from '../../hdf5/blocks';
import { copyParts, type Move } from '../../hdf5/copy-parts';
import { hasSlots, type CompoundType, type DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { countOf, eachSlot, plainStored, type Stored } from '../../hdf5/values/elements';
import type { Span } from '../../../../protocol/view';
import { ahead, BATCHES_AHEAD } from '../../jobs/ahead';
import { slices } from '../../tables/spans';
import { rewrite } from './rewrite';

export interface NewPart {
  offset: number;
  type: DataType;
  read(rows: Span): Promise<Stored>;
}

/** A new record: the `moves` out of the old one, the new parts, and zeros. */
export interface RecordPlan {
  type: CompoundType;
  moves: Move[];
  parts: NewPart[];
  /** Where text that is padded with spaces has grown. */
  spaces?: Span[];
}

/** The slots of `more` come to point into one heap, after the parts of `base`. */
function joinHeaps(base: Stored, more: Stored, type: DataType): Stored {
  const renumber = (slots: DataType, bytes: Buffer): void =>
    eachSlot(slots, bytes, (_, slot) => {
      const number = slot.readUInt32LE(0);
      if (number > 0) slot.writeUInt32LE(number + base.ends.length, 0);
    });
  renumber(type, more.bytes);

  const ends = new Uint32Array(base.ends.length + more.ends.length);
  ends.set(base.ends);
  ends.set(
    more.ends.map((end) => end + base.heap.length),
    base.ends.length,
  );
  return { bytes: base.bytes, heap: Buffer.concat([base.heap, more.heap]), ends };
}

async function withParts(
  base: Stored,
  type: CompoundType,
  parts: NewPart[],
  rows: Span,
): Promise<Stored> {
  let records = base;
  for (const part of parts) {
    const values = await part.read(rows);
    if (hasSlots(part.type)) records = joinHeaps(records, values, part.type);
    const { size } = part.type;
    copyParts({ bytes: values.bytes, size }, { bytes: records.bytes, size: type.size }, [
      [0, part.offset, size],
    ]);
  }
  return records;
}

export async function rewriteRecords(
  transaction: Transaction,
  dataset: Dataset,
  plan: RecordPlan,
): Promise<void> {
  const { type, moves, parts, spaces = [] } = plan;

  function moved(old: Stored, count: number): Stored {
    const target = { bytes: Buffer.alloc(count * type.size), size: type.size };
    for (const { start, count: size } of spaces) {
      copyParts({ bytes: Buffer.alloc(count * size, ' '), size }, target, [[0, start, size]]);
    }
    copyParts({ bytes: old.bytes, size: dataset.type.size }, target, moves);
    return { ...old, bytes: target.bytes };
  }

  const { fillValue } = await transaction.writer.datasetDetails(dataset.place.path);
  const fill = fillValue && moved(fillValue, 1);

  await rewrite(transaction, dataset, { type, fill }, async (old, { start: [start = 0] }) => {
    const count = countOf(old);
    return withParts(moved(old, count), type, parts, { start, count });
  });
}

/** Fills a new list of `count` compounds. */
export async function writeRecords(
  { content, writer, job }: Transaction,
  path: string,
  { type, parts }: Pick<RecordPlan, 'type' | 'parts'>,
  count: number,
): Promise<void> {
  const dataset = (await content.object(path)) as Dataset;
  const blocks = await BlockWriter.of(writer, dataset);
  const [chunk = 1] = dataset.storage.chunks ?? [];

  async function* made(): AsyncGenerator<[Span, Stored]> {
    for (const rows of slices({ start: 0, count }, rowsAtOnce(type.size, chunk))) {
      const blank = plainStored(Buffer.alloc(rows.count * type.size));
      yield [rows, await withParts(blank, type, parts, rows)];
      await job.pause(() => ({ done: rows.start, total: count, unit: 'rows' }));
    }
  }

  const prepare = ([rows, records]: [Span, Stored]): Promise<Placement> =>
    blocks.prepare({ start: [rows.start], count: [rows.count] }, records);
  for await (const place of ahead(made(), BATCHES_AHEAD, prepare)) await place();
}
