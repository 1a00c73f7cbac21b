import type { RepackOptions } from '../../../protocol/repack';

/** Python's `slice(start, stop, step)`. */
export type Range = [start: number | null, stop: number | null, step: number | null];

/** The window's options, and ptrepack's others. docs/repacking.md says what each does. */
export interface RepackRequest extends RepackOptions {
  from?: string;
  /** With a slash at its end, the group that a dataset goes into. */
  to?: string;
  /** The target is kept, and added to. */
  adds?: boolean;
  overwritesNodes?: boolean | undefined;
  isShallow?: boolean | undefined;
  range?: Range | undefined;
  sortBy?: string | undefined;
  needsSortedIndex?: boolean | undefined;
  title?: string | undefined;
  dropsSystemAttributes?: boolean | undefined;
  dropsUserAttributes?: boolean | undefined;
  upgradesFlavors?: boolean | undefined;
  dropsOldIndexes?: boolean | undefined;
  dropsPadding?: boolean | undefined;
  emptiesOutsideReferences?: boolean | undefined;
}
