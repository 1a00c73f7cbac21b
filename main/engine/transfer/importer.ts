import type { ImportOptions } from '../../../protocol/transfer';
import type { Job } from '../jobs/job';
import type { SourceArray } from './binary/source-array';
import type { Batch } from './rows';
import type { NamedSheet } from './text/sheet';

export type Warn = (message: string) => void;

/** One reading of the sources. */
export interface Reading {
  options: ImportOptions;
  job: Job;
  warn: Warn;
  /** Tells the preview what was detected. */
  detect: (settings: ImportOptions) => void;
  /** Gives the position of the sheet, table or member that is to be read. With `takesAll`, -1 where none was asked for. */
  choose: (parts: string[], what: string, how?: { takesAll: boolean }) => number;
  /** How much of the present file has been read, from 0 to 1. */
  share: number;
}

/** Cells whose types are yet to be found, typed rows, or whole arrays. */
export type Piece = NamedSheet | Batch | { kind: 'arrays'; arrays: SourceArray[] };

/** Gives at least one piece, even where there are no rows. */
export type Importer = (file: string, reading: Reading) => AsyncGenerator<Piece>;
