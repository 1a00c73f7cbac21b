import type { Order } from '../../../protocol/requests';
import type { Span } from '../../../protocol/view';
import type { DataType } from './data-type';
import type { Course, Track } from './native/addon';
import type { NativeGrid } from './native/chunk-kernel';
import type { Elements } from './values/elements';

/** The most that one read may give. The native module has the same limit. */
export const MAX_READ_BYTES = 2 ** 30;

/** `[]` is a scalar; `null` is an empty dataspace. */
export type Shape = number[] | null;

/** A regular block of a dataset, with one entry a dimension. */
export interface Selection {
  start: number[];
  count: number[];
  step?: number[];
}

export type Link =
  | { kind: 'hard' }
  | { kind: 'soft'; target: string }
  | { kind: 'external'; file: string; target: string }
  | { kind: 'custom'; class: number };

export interface Header {
  kind: 'group' | 'dataset' | 'datatype';
  /** The same for all hard links to one object. */
  address: number;
  attributeCount: number;
  /** How many hard links lead to it, where the source can tell. */
  linkCount?: number;
}

export interface Filter {
  id: number;
  name: string;
  parameters: number[];
  available: boolean;
}

export interface Storage {
  layout: 'compact' | 'contiguous' | 'chunked' | 'virtual';
  chunks: number[] | null;
  filters: Filter[];
  externalFiles: { file: string; offset: number; size: number }[];
  /** A `file` of `.` is the file that holds the virtual dataset. */
  virtualSources: { file: string; path: string }[];
}

export interface GroupDescription extends Header {
  kind: 'group';
  members: number;
}

export interface DatasetDescription extends Header {
  kind: 'dataset';
  type: DataType;
  shape: Shape;
  /** `null` is unlimited. */
  maxShape: (number | null)[];
  storage: Storage;
}

export interface DatatypeDescription extends Header {
  kind: 'datatype';
  type: DataType;
}

export type Description = GroupDescription | DatasetDescription | DatatypeDescription;

/** Facts about a dataset that cost more than its description. A source gives those it can. */
export interface DatasetDetails {
  /** `complete` is false where there were too many chunks to count. */
  storedSize?: { bytes: number; chunks: number; complete: boolean };
  namedType?: string;
  fillValue?: Elements;
}

export interface StoredAttribute {
  shape: Shape;
  elements: Elements;
}

/**
 * Reads one HDF5 file. Paths are absolute and made of hard links: `Content` follows the others,
 * so that they behave alike in every source. Failures are `Fault`s.
 */
export interface Source {
  /** For a source that is no file. */
  readonly name?: string;
  /** Creation order falls back to natural order where the group did not record it. */
  memberNames(path: string, order: Order): Promise<string[]>;
  /** The last link of `path`, whose group must exist. */
  link(path: string): Promise<Link | undefined>;
  header(path: string): Promise<Header>;
  describe(path: string): Promise<Description>;
  datasetDetails(path: string): Promise<DatasetDetails>;
  attributeNames(path: string): Promise<string[]>;
  readAttribute(path: string, name: string): Promise<StoredAttribute | undefined>;
  read(path: string, selection: Selection): Promise<Elements>;
  /** Whether the object records the order of its attributes, where the source can tell. */
  isOrdered?(path: string): Promise<boolean>;
  /** For the scan kernel, where the source has one and the dataset suits it. */
  track?(path: string, course: Course): Promise<Track | null>;
  /** For the chunk kernel, where the source has one. */
  grid?(path: string): Promise<NativeGrid | null>;
  /** Where the source can filter by itself: the rows that match a query in the language of HSDS, in any order. */
  select?(path: string, query: string, rows: Span): Promise<number[]>;
  close(): void;
}
