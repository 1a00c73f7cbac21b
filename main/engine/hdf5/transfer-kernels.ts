/** What import and export take from the native module. */

import { addon, native, rethrow, type CsvRecords } from './native/addon';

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

export function frameCodec(
  codec: 'lz4' | 'zstd',
): Record<'encode' | 'decode', (bytes: Uint8Array) => Uint8Array> {
  return {
    encode: (bytes) => native(() => addon().codeFrame(codec, true, bytes)),
    decode: (bytes) => native(() => addon().codeFrame(codec, false, bytes)),
  };
}
