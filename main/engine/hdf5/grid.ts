import { availableParallelism } from 'node:os';

import { blocksOf, BYTES_AT_ONCE } from './blocks';
import { elementCount, hasSlots } from './data-type';
import type { Dataset } from './dataset';
import { significantParameters } from './filters';
import { rethrow } from './native/addon';
import type { Chunks, Encoder, NativeGrid } from './native/chunk-kernel';
import type { Selection, Storage } from './source';
import { plainStored, type Elements } from './values/elements';

/** Putting this many in place holds the engine's thread for a few milliseconds. */
const CHUNKS_A_BLOCK = 1024;
/** A block may grow to this, so that an old chunk is not decoded again for each new one. */
const LARGEST_BLOCK = 8 * BYTES_AT_ONCE;

/** How many blocks of these datasets to work on at once: enough for all cores, in bounded memory. */
export function blocksAhead(...datasets: Dataset[]): number {
  const chunks = datasets.map(({ storage, type }) => elementCount(storage.chunks) * type.size);
  const fitting = Math.floor((3 * LARGEST_BLOCK) / Math.max(BYTES_AT_ONCE, ...chunks));
  return Math.max(1, Math.min(2 * availableParallelism() + 2, fitting));
}

export function isStoredAlike(
  a: Pick<Storage, 'chunks'> & { filters: { id: number; parameters: number[] }[] },
  b: typeof a,
): boolean {
  const signature = ({ chunks, filters }: typeof a): string =>
    JSON.stringify([chunks, filters.map((filter) => [filter.id, significantParameters(filter)])]);
  return signature(a) === signature(b);
}

/** Whole chunks of the `fresh` shape, as many as cover one of the `old`. */
function covering(old: number[] | null, fresh: number[], size: number): number[] {
  const times = fresh.map((side, axis) => Math.ceil((old?.[axis] ?? 1) / side));
  while (
    elementCount(times) > 1 &&
    elementCount(times) * elementCount(fresh) * size > LARGEST_BLOCK
  ) {
    const most = times.indexOf(Math.max(...times));
    times[most] = Math.ceil((times[most] ?? 1) / 2);
  }
  return fresh.map((side, axis) => side * (times[axis] ?? 1));
}

/** `block` grown to whole chunks, within `shape`. */
function widened({ start, count }: Selection, chunks: number[] | null, shape: number[]): Selection {
  const first = start.map((at, axis) => at - (at % (chunks?.[axis] ?? 1)));
  const sides = start.map((at, axis) => {
    const side = chunks?.[axis] ?? 1;
    const end = Math.ceil((at + (count[axis] ?? 0)) / side) * side;
    return Math.min(end, shape[axis] ?? 0) - (first[axis] ?? 0);
  });
  return { start: first, count: sides };
}

/** The dataset that values are going to. */
export interface Destination {
  shape: number[];
  chunks: number[] | null;
  /** Where a block of the source comes to lie, if not in the same place. */
  project?: ((block: Selection) => Selection | undefined) | undefined;
}

/** All of a dataset's values, on all cores where the kernel can read them and else through HDF5. */
export class Grid {
  private constructor(
    readonly dataset: Dataset,
    private readonly kernel: NativeGrid | null | undefined,
  ) {}

  static async of(dataset: Dataset): Promise<Grid> {
    const { shape, storage, place } = dataset;
    const isPlain = storage.layout === 'contiguous' && storage.externalFiles.length === 0;
    const suits = shape?.length && elementCount(shape) > 0 && (isPlain || storage.chunks);
    return new Grid(dataset, suits ? await (await dataset.source()).grid?.(place.path) : null);
  }

  get hasRawChunks(): boolean {
    return Boolean(this.kernel && this.dataset.storage.chunks) && !hasSlots(this.dataset.type);
  }

  get canDecode(): boolean {
    return Boolean(this.kernel?.canDecode) && !hasSlots(this.dataset.type);
  }

  /** The share of the dataset that has been written. */
  get density(): number {
    const { shape, storage } = this.dataset;
    const cells = storage.chunks?.map((side, axis) => Math.ceil((shape?.[axis] ?? 0) / side));
    return this.kernel ? this.kernel.written / elementCount(cells ?? []) : 1;
  }

  /** Where only some chunks are written: the corner of the one that lies at `share` of those. */
  writtenCorner(share: number): number[] | undefined {
    const { kernel, density, dataset } = this;
    const rank = dataset.shape?.length ?? 0;
    if (!kernel || density >= 1) return undefined;

    const first = rank * Math.floor(share * kernel.written);
    return [...kernel.corners().subarray(first, first + rank)];
  }

  /** Blocks of whole chunks of the destination, which together hold all that has been written. */
  *writtenBlocks(destination?: Destination): Generator<Selection> {
    const { shape: own, storage, type } = this.dataset;
    const { shape, chunks, project } = destination ?? { shape: own, chunks: storage.chunks };
    if (!shape) return;

    if (this.density >= 1) {
      const unit = chunks && covering(storage.chunks, chunks, type.size);
      const least = chunks ? BYTES_AT_ONCE / CHUNKS_A_BLOCK / elementCount(chunks) : 0;
      return void (yield* blocksOf(shape, Math.max(type.size, least), unit));
    }

    const corners = this.kernel?.corners() ?? [];
    const seen = destination && new Set<string>();
    for (let at = 0; at < corners.length; at += shape.length) {
      const chunk = {
        start: [...corners.slice(at, at + shape.length)],
        count: storage.chunks ?? [],
      };
      const moved = project ? project(chunk) : chunk;
      const block = moved && widened(moved, chunks, shape);
      if (!block || seen?.has(JSON.stringify(block))) continue;

      seen?.add(JSON.stringify(block));
      yield block;
    }
  }

  async read(block: Selection): Promise<Elements> {
    const isQuick = this.canDecode && !block.step?.some((step) => step > 1);
    // HDF5 has the better words for a damaged chunk, and may read what the kernel could not.
    const bytes =
      isQuick && (await this.kernel?.read(JSON.stringify(block)).catch(() => undefined));
    return bytes ? { ...plainStored(bytes), type: this.dataset.type } : this.dataset.read(block);
  }

  /** For a dataset that `hasRawChunks`. */
  raw(block: Selection): Promise<Chunks> {
    return (this.kernel as NativeGrid).raw(JSON.stringify(block)).catch(rethrow);
  }

  /** The block as chunks of another dataset of the same type and shape. */
  async recode(block: Selection, encoder: Encoder): Promise<Chunks> {
    const json = JSON.stringify(block);
    const chunks =
      this.canDecode &&
      this.kernel &&
      (await encoder.recode(json, this.kernel).catch(() => undefined));
    return chunks || encoder.encode(json, (await this.dataset.read(block)).bytes).catch(rethrow);
  }

  /** For two datasets of one type. A no only means that the values must be looked at. */
  async isSurelySame(other: Grid, block: Selection): Promise<boolean> {
    if (!this.kernel || !other.kernel || hasSlots(this.dataset.type)) return false;

    const isAlike = this.hasRawChunks && isStoredAlike(this.dataset.storage, other.dataset.storage);
    return this.kernel.isSame(other.kernel, JSON.stringify(block), isAlike).catch(() => false);
  }
}
