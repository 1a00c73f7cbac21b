import { z } from 'zod';

/** The causes that a client acts on. Any other failure is `failed`, and is only shown. */
export const faultCodeSchema = z.enum([
  'failed',
  'cancelled',
  'notFound',
  /** The file on disk is no longer the one that the edits were made on. */
  'changedOnDisk',
  /** The file cannot be replaced where it is; Save As can work. */
  'readOnlyFile',
  /** The data lies in the file that `file` names, and must be edited there. */
  'otherFile',
  /** The data lies outside the file's folder; `allowOutsideStorage` lifts the refusal. */
  'outsideStorage',
  /** Text does not fit its `column` at `path`, but would if that were `width` bytes wide. */
  'tooLong',
  /** A save was cut off, and another program has written the file since. The user must choose. */
  'interruptedSave',
  /** A selection no longer fits its table, and must be made again. */
  'stale',
  /** The server cannot serve this file in parts. It can be downloaded. */
  'noRanges',
  /** The engine ended before it answered. */
  'engineStopped',
]);

export const faultSchema = z.object({
  code: faultCodeSchema,
  message: z.string(),
  /** The HDF5 error stack, or the like, for a "Details" disclosure. */
  details: z.string().optional(),
  file: z.string().optional(),
  width: z.number().optional(),
  column: z.string().optional(),
  path: z.string().optional(),
  /** The characters of a filter or a query that hold the mistake. */
  place: z.object({ at: z.number(), end: z.number() }).optional(),
});

export type FaultCode = z.infer<typeof faultCodeSchema>;
export type FaultData = z.infer<typeof faultSchema>;

/** A failure told in words meant for the user. */
export class Fault extends Error {
  readonly code: FaultCode;
  readonly details: string | undefined;
  readonly file: string | undefined;
  readonly width: number | undefined;
  readonly column: string | undefined;
  readonly path: string | undefined;
  readonly place: FaultData['place'];

  constructor(message: string, more: Partial<Omit<FaultData, 'message'>> = {}) {
    super(message);
    this.code = more.code ?? 'failed';
    this.details = more.details;
    this.file = more.file;
    this.width = more.width;
    this.column = more.column;
    this.path = more.path;
    this.place = more.place;
  }

  static from(error: unknown): Fault {
    if (error instanceof Fault) return error;
    if (!(error instanceof Error)) return new Fault(String(error));
    if (error.name === 'AbortError') return new Fault('Cancelled', { code: 'cancelled' });
    return new Fault(error.message, { details: error.stack });
  }

  static revive(data: FaultData): Fault {
    return new Fault(data.message, data);
  }

  /** The same fault, with the place where it happened in front. */
  at(place: string): Fault {
    return new Fault(`${place}: ${this.message}`, this.toData());
  }

  toData(): FaultData {
    const { code, message, details, file, width, column, path, place } = this;
    return { code, message, details, file, width, column, path, place };
  }
}
