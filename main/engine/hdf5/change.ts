import type { DataType } from './data-type';
import type { Filter, Shape } from './source';
import type { Stored } from './values/elements';

export interface NewDataset {
  /** With `of`, the very type of that dataset, which may be a named one. */
  type: DataType | { of: string };
  shape: Shape;
  maxShape: (number | null)[];
  chunks: number[] | null;
  filters: Pick<Filter, 'id' | 'parameters'>[];
  fill?: Stored | undefined;
  ordered: boolean;
  /** Makes it a virtual dataset of these, one after another along the first axis. */
  stacked?: { file: string; path: string; shape: number[] }[];
}

/** How an object is to differ from the one in another file that it is made after. */
export interface TwinDifferences {
  type?: DataType | undefined;
  extent?: { shape: number[]; maxShape: (number | null)[] } | undefined;
  chunks?: number[] | undefined;
  filters?: NewDataset['filters'] | undefined;
  fill?: Stored | undefined;
  withoutAttributes?: string[];
  /** The object is there already, and gets only the attributes. */
  exists?: boolean;
}

/**
 * A change of structure at one path. An `ordered` object records the creation order of its
 * attributes and members, which netCDF needs, and which gives it room for attributes past 64 KiB.
 */
export type Change =
  | { kind: 'createGroup'; ordered: boolean }
  | ({ kind: 'createDataset' } & NewDataset)
  | { kind: 'hardLink' | 'softLink'; target: string }
  | { kind: 'externalLink'; file: string; target: string }
  | { kind: 'unlink' }
  | { kind: 'move'; to: string }
  | { kind: 'resize'; shape: number[] }
  | { kind: 'copyAttributes'; from: string }
  | { kind: 'deleteAttribute'; name: string }
  | { kind: 'renameAttribute'; name: string; to: string }
  /** Takes in what a crashed writer wrote past the end that the file records. */
  | { kind: 'claimWholeFile' };
