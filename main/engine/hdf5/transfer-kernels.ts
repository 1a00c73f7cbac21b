/** What import and export take from the native module. */

import { addon, native, rethrow, type Addon, type CsvRecords } from './native/addon';

export interface Dialect {
  separator: string;
  /** Spaces before a field are no part of it. */
  skipsSpaces: boolean;
}

/** On another thread. Unless `isLast`, a record that the text ends in is left unused. */
export function splitCsv(
  text: Buffer,
  { separator, skipsSpaces }: Dialect,
  line: number,
  isLast: boolean,
): Promise<CsvRecords> {
  return addon().splitCsv(text, separator.charCodeAt(0), skipsSpaces, line, isLast).catch(rethrow);
}

/** As in native/src/text/usual.rs. */
export type Spelling =
  | { kind: 'integer'; signed: boolean }
  | { kind: 'float'; mark: string }
  | { kind: 'time'; digits: number; offsets: boolean };

/** Reads the cells that are spelt so into `values`, and gives the `rest` of the rows. */
export function readUsual(
  bytes: Buffer,
  starts: Uint32Array,
  ends: Uint32Array,
  spelling: Spelling,
  values: ArrayBufferView,
): ReturnType<Addon['readUsual']> {
  return native(() =>
    addon().readUsual(bytes, starts, ends, JSON.stringify(spelling), Buffer.from(values.buffer)),
  );
}

export function frameCodec(
  codec: 'lz4' | 'zstd',
): Record<'encode' | 'decode', (bytes: Uint8Array) => Uint8Array> {
  return {
    encode: (bytes) => native(() => addon().codeFrame(codec, true, bytes)),
    decode: (bytes) => native(() => addon().codeFrame(codec, false, bytes)),
  };
}

/** On another thread. */
export function packPage(codec: 'snappy' | 'lz4' | 'zstd', bytes: Buffer): Promise<Buffer> {
  return addon().packPage(codec, bytes).catch(rethrow);
}
