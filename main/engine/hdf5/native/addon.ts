import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { Fault } from '../../../../protocol/fault';
import { builtFile } from '../built-file';
import type { Stored } from '../values/elements';
import type { Chunks, Encoder, NativeGrid, NativeSorter } from './chunk-kernel';

/** A file on disk, held open for reading. */
export interface Disk {
  /** Why a remote object can no longer be read. */
  readonly failure: string | null;
  fail(reason: string): void;
  /** A growing snapshot also reaches bytes that another program appends later. */
  snapshot(growing: boolean): Snapshot;
  /** Gives false, holding no lock, if another program's lock is in the way. */
  lock(lock: 'none' | 'shared' | 'exclusive'): boolean;
  close(): void;
}

/** The bytes of a file with a stack of layers on top. It never changes. */
export interface Snapshot {
  readonly length: number;
  readonly isRemote: boolean;
  read(offset: number, out: Buffer): void;
  with(layer: Layer): Snapshot;
  /** The layer that leads from `this.with(layer)` back to this. */
  inverse(layer: Layer): Layer;
  /** The bytes that `inverse` would hold. */
  inverseSize(layer: Layer): number;
  /** The whole stack as one layer over the file on disk. */
  changes(): Layer;
}

/** What one transaction did: cut the file to `floor`, write pages, leave it `length` long. */
export interface Layer {
  readonly floor: number;
  readonly length: number;
  readonly pageCount: number;
  exportPages(first: number, count: number): Buffer;
  importPages(records: Buffer): void;
  /** The bytes that its pages cover. */
  ranges(): [start: number, end: number][];
}

/** Blocks of `shape` along `axis`, from the one at `corner` on. */
export interface Course {
  axis: number;
  corner: number[];
  shape: number[];
}

/** Where the blocks of a course lie in one snapshot. */
export interface Track {
  field(encoding: string): Field;
}

export type Field = object;

/** With `codes`, `bytes` holds each distinct value once. */
interface Gathered {
  bytes: Buffer;
  codes?: Uint32Array;
}

type Rows = Float64Array | { start: number; count: number };

type Outline = Record<'rows' | 'x' | 'y' | 'errors', Float64Array> &
  Record<'dropped' | 'droppedGaps', number>;

/** Each call runs on a thread of its own. */
export interface Scan {
  /** The rows that fit the plan, counted from `start`, and how many chunks were decoded. */
  select(start: number, count: number): Promise<{ rows: Uint32Array; decoded: number }>;
  gather(rows: Rows): Promise<Gathered[]>;
  /** `screen` is the JSON of `Screen` in native/src/scan/outline.rs. */
  outline(rows: Rows, screen: string): Promise<Outline>;
}

export type Mode = 'read' | 'readInUse' | 'write' | WriteMode;

/** `through` writes straight to the file on disk, which is new and not yet in its place. */
export type WriteMode = 'write' | 'repair' | 'create' | 'through';

/** An HDF5 file over one snapshot. Strings are the JSON of ./json.ts. */
export interface NativeFile {
  memberNames(path: Buffer, byCreation: boolean): { bytes: Buffer; byCreation: boolean };
  link(path: Buffer): string;
  header(path: Buffer): string;
  describe(path: Buffer): string;
  namedType(path: Buffer): string;
  storedSize(path: Buffer, chunkLimit: number): string;
  fillValue(path: Buffer): Stored | null;
  read(path: Buffer, selection: string): Stored;
  track(path: Buffer, course: string): Track | null;
  write(path: Buffer, selection: string, field: string, values: Stored): void;
  attributeNames(path: Buffer): string;
  readAttribute(path: Buffer, name: Buffer): { description: string; values: Stored } | null;
  writeAttribute(path: Buffer, name: Buffer, type: string, shape: string, values: Stored): void;
  isOrdered(path: Buffer): boolean;
  change(path: Buffer, change: string): void;
  copyFrom(path: Buffer, source: NativeFile, from: Buffer): void;
  copyCustomLink(path: Buffer, source: NativeFile, from: Buffer): void;
  emptyTwin(path: Buffer): Layer;
  createTwin(path: Buffer, source: NativeFile, from: Buffer, differences: string): string;
  grid(path: Buffer): NativeGrid;
  encoder(path: Buffer): Encoder | null;
  writeChunks(path: Buffer, chunks: Chunks): void;
  metadataSize(path: Buffer): number;
  freeSpace(): number;
  commit(): Layer;
  close(): void;
}

/** As native/src/text/csv.rs describes them. */
export interface CsvRecords {
  bytes: Buffer;
  bounds: Uint32Array;
  tags: Uint8Array;
  firsts: Uint32Array;
  widths: Uint32Array;
  lines: Float64Array;
  used: number;
  line: number;
}

/** Bytes of a remote object that a reader waits for, or soon will. */
export interface Fetch {
  readonly object: number;
  readonly isAwaited: boolean;
  ranges(): [start: number, end: number][];
  answer(bytes: Uint8Array): void;
  fail(reason: string): void;
}

export interface Addon {
  Disk: { new (path: string): Disk; fetched(object: number, length: number): Disk };
  checksum(bytes: Uint8Array): number;
  serveFetches(serve: (fetch: Fetch) => void): void;
  Layer: new (floor: number, length: number) => Layer;
  File: new (snapshot: Snapshot, mode: Mode) => NativeFile;
  Scan: new (fields: Field[], plan: string) => Scan;
  Sorter: new (order: string) => NativeSorter;
  tryFilters(filters: string, chunk: Buffer): Promise<string>;
  splitCsv(
    text: Buffer,
    separator: number,
    skipsSpaces: boolean,
    line: number,
    isLast: boolean,
  ): Promise<CsvRecords>;
  codeFrame(codec: 'lz4' | 'zstd', packs: boolean, bytes: Uint8Array): Buffer;
  readUsual(
    bytes: Buffer,
    starts: Uint32Array,
    ends: Uint32Array,
    spelling: string,
    values: Buffer,
  ): { rest: Uint32Array; isClear: boolean; doubtfulRow: number };
  packPage(codec: string, bytes: Buffer): Promise<Buffer>;
  hdf5Version(): string;
  emptySnapshot(): Snapshot;
  /** Where pages go once they pass the memory budget. */
  setSpillFolder(folder: string): void;
  setModified(path: string, nanoseconds: bigint): void;
  copyPieces(
    source: Uint8Array,
    starts: Uint32Array,
    ends: Uint32Array,
    target: Buffer,
    places: Uint32Array,
  ): void;
  copyParts(
    source: Buffer,
    sourceSize: number,
    target: Buffer,
    targetSize: number,
    moves: Uint32Array,
  ): void;
}

function whyNotLoaded(path: string, error: unknown): string {
  const buildError = join(dirname(path), 'native-error.txt');
  if (existsSync(buildError)) return readFileSync(buildError, 'utf8').trim();

  const cause = existsSync(path) ? Fault.from(error).message : `${path} is missing`;
  const remedy =
    'To get editing, install Rust from rustup.rs and a C and C++ compiler, then run "npm run build".';
  return `The native module could not be loaded: ${cause}. ${remedy}`;
}

let loaded: Addon | string | undefined;

/** The native module, or why it is not there and how to get it. */
export function tryAddon(): Addon | string {
  if (loaded === undefined) {
    const path = process.env.H5DESK_NATIVE ?? builtFile('h5desk.node');
    try {
      const module = { exports: {} };
      process.dlopen(module, path);
      loaded = module.exports as Addon;
    } catch (error) {
      loaded = whyNotLoaded(path, error);
    }
  }
  return loaded;
}

export function addon(): Addon {
  const outcome = tryAddon();
  if (typeof outcome === 'string') throw new Fault(outcome);
  return outcome;
}

/** A native error as a fault, with HDF5's error stack as details. */
export function rethrow(error: unknown): never {
  const [message = '', stack] = Fault.from(error).message.split('\x1e');
  throw stack === undefined
    ? Fault.from(error)
    : new Fault(message, { details: stack || undefined });
}

export function native<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    rethrow(error);
  }
}
