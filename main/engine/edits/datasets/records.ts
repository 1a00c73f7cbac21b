/** Rewrites a list of compounds with other fields. */
import type { Transaction } from '../../document/transaction';
import { copyParts, type Move } from '../../hdf5/copy-parts';
import { hasSlots, type CompoundType, type DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { countOf, eachSlot, type Stored } from '../../hdf5/values/elements';
import type { Span } from '../../../../protocol/view';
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
    let records = moved(old, count);

    for (const part of parts) {
      const values = await part.read({ start, count });
      if (hasSlots(part.type)) records = joinHeaps(records, values, part.type);
      const { size } = part.type;
      copyParts({ bytes: values.bytes, size }, { bytes: records.bytes, size: type.size }, [
        [0, part.offset, size],
      ]);
    }
    return records;
  });
}
