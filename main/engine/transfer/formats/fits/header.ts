/** The headers of a FITS file: cards of 80 characters, in blocks of 2,880 bytes. */
import { Fault } from '../../../../../protocol/fault';
import type { ByteReader } from '../../bytes';

export const FITS_BLOCK = 2880;
export const CARD = 80;

export type Header = Map<string, string>;

export function padded(size: number): number {
  return Math.ceil(size / FITS_BLOCK) * FITS_BLOCK;
}

/** `undefined` at the end of the file. */
export async function readHeader(reader: ByteReader): Promise<Header | undefined> {
  const header: Header = new Map();
  let last = '';
  for (let block = await reader.take(FITS_BLOCK); ; block = await reader.need(FITS_BLOCK)) {
    if (header.size === 0 && !/^(SIMPLE {2}|XTENSION)=/.test(block.toString('latin1', 0, 9)))
      return undefined;

    for (let at = 0; at < block.length; at += CARD) {
      const card = block.toString('latin1', at, at + CARD);
      const key = card.slice(0, 8).trim();
      if (key === 'END') return header;

      const [, quoted, bare = ''] = /^\s*(?:'((?:[^']|'')*)'|([^/]*))/.exec(card.slice(10)) ?? [];
      const value = quoted?.replaceAll("''", "'").trimEnd() ?? bare.trim();
      if (key === 'CONTINUE') header.set(last, (header.get(last) ?? '').replace(/&$/, value));
      else if (card[8] === '=') header.set((last = key), value);
    }
  }
}

export function countIn(header: Header, key: string, otherwise?: number): number {
  const count = Number(header.get(key) ?? otherwise);
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new Fault(`its header has no valid ${key}`);
}

export function dataSize(header: Header): number {
  const sides = Array.from({ length: Math.min(999, countIn(header, 'NAXIS')) }, (_, axis) =>
    countIn(header, `NAXIS${axis + 1}`),
  );
  const count = sides.length === 0 ? 0 : sides.reduce((product, side) => product * side);
  return (
    (Math.abs(Number(header.get('BITPIX'))) / 8) *
    countIn(header, 'GCOUNT', 1) *
    (countIn(header, 'PCOUNT', 0) + count)
  );
}
