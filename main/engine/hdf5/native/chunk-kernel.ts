/** What the native module does with whole datasets. A block is the JSON of a `Selection`. */

/** Chunks as they are stored, on their way to a file. */
export type Chunks = object;

/** Where a dataset's values lie in one snapshot. Each promise runs on a thread of its own. */
export interface NativeGrid {
  /** How many chunks are written. A contiguous dataset counts as one. */
  readonly written: number;
  readonly canDecode: boolean;
  /** One coordinate a dimension for each written chunk, in row-major order. */
  corners(): Float64Array;
  raw(block: string): Promise<Chunks>;
  read(block: string): Promise<Buffer>;
  /** With `isAlike`, both have the same chunks and filters. */
  isSame(other: NativeGrid, block: string, isAlike: boolean): Promise<boolean>;
}

/** Makes the chunks of one dataset, from blocks that cut through none. */
export interface Encoder {
  encode(block: string, bytes: Buffer): Promise<Chunks>;
  recode(block: string, grid: NativeGrid): Promise<Chunks>;
}

export interface NativeSorter {
  add(records: Buffer, first: number): Promise<void>;
  take(count: number): Promise<{ bytes: Buffer; numbers: Float64Array }>;
  close(): void;
}
