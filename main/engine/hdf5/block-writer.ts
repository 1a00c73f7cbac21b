import { hasSlots } from './data-type';
import type { Dataset } from './dataset';
import { isStoredAlike, type Grid } from './grid';
import { rethrow } from './native/addon';
import type { Chunks, Encoder } from './native/chunk-kernel';
import type { Writer } from './native/writer';
import type { Selection } from './source';
import type { Stored } from './values/elements';

/** The last step of a write, which needs HDF5. */
export type Placement = () => Promise<void>;

/**
 * Fills a new dataset. Several blocks may be prepared at once, on all cores, and must cut through no
 * chunk unless the type has slots.
 */
export class BlockWriter {
  private constructor(
    private readonly writer: Writer,
    readonly dataset: Dataset,
    private readonly encoder: Encoder | null,
  ) {}

  static async of(writer: Writer, dataset: Dataset): Promise<BlockWriter> {
    const suits = dataset.storage.chunks && !hasSlots(dataset.type);
    return new BlockWriter(
      writer,
      dataset,
      suits ? await writer.encoder(dataset.place.path) : null,
    );
  }

  async prepare(block: Selection, values: Stored): Promise<Placement> {
    if (!this.encoder) return () => this.writer.write(this.dataset.place.path, block, [], values);
    return this.placing(
      await this.encoder.encode(JSON.stringify(block), values.bytes).catch(rethrow),
    );
  }

  /** From a dataset of the same type and shape. Chunks whose filters stay are not decoded. */
  async prepareCopy(block: Selection, from: Grid): Promise<Placement> {
    if (this.takesRaw(from)) return this.placing(await from.raw(block));
    if (this.encoder) return this.placing(await from.recode(block, this.encoder));
    return this.prepare(block, await from.read(block));
  }

  takesRaw(from: Grid): boolean {
    return from.hasRawChunks && isStoredAlike(from.dataset.storage, this.dataset.storage);
  }

  private placing(chunks: Chunks): Placement {
    return () => this.writer.writeChunks(this.dataset.place.path, chunks);
  }
}
