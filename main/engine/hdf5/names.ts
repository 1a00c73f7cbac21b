import { isUtf8 } from 'node:buffer';

const ESCAPED_BYTE = /([\uDC80-\uDCFF])/u;

/** Bytes that are not UTF-8 become lone surrogates, so that `encodeName` can restore them. */
export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');

  let name = '';
  for (let at = 0; at < bytes.length;) {
    const size = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += size
      ? bytes.toString('utf8', at, at + size)
      : String.fromCharCode(0xdc00 + bytes.readUInt8(at));
    at += size ?? 1;
  }
  return name;
}

export function encodeName(name: string): Buffer {
  if (!ESCAPED_BYTE.test(name)) return Buffer.from(name);

  const encodePart = (part: string, position: number): Buffer =>
    position % 2 === 1 ? Buffer.of(part.charCodeAt(0) & 0xff) : Buffer.from(part);
  return Buffer.concat(name.split(ESCAPED_BYTE).map(encodePart));
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function endOfDigits(text: string, at: number): number {
  while (isDigit(text.charCodeAt(at))) at++;
  return at;
}

function skipZeros(text: string, at: number): number {
  while (text.charCodeAt(at) === 48) at++;
  return at;
}

function foldCase(code: number): number {
  return code >= 65 && code <= 90 ? code + 32 : code;
}

/**
 * `run_2` before `run_10`, whatever the case. It allocates nothing, which a group with a
 * million members needs and `Intl.Collator` does not offer.
 */
function compareNaturally(a: string, b: string): number {
  // Names in a large group start alike. A number that they share a part of is compared whole.
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  while (i > 0 && isDigit(a.charCodeAt(i - 1))) i--;

  let j = i;

  while (i < a.length && j < b.length) {
    if (isDigit(a.charCodeAt(i)) && isDigit(b.charCodeAt(j))) {
      i = skipZeros(a, i);
      j = skipZeros(b, j);
      const end = endOfDigits(a, i);
      const longer = end - i - (endOfDigits(b, j) - j);
      if (longer !== 0) return longer;

      for (; i < end; i++, j++) {
        const larger = a.charCodeAt(i) - b.charCodeAt(j);
        if (larger !== 0) return larger;
      }
    } else {
      const later = foldCase(a.charCodeAt(i++)) - foldCase(b.charCodeAt(j++));
      if (later !== 0) return later;
    }
  }

  return a.length - i - (b.length - j) || (a < b ? -1 : Number(a > b));
}

/**
 * Most groups list their names in byte order. Taken by length, numbered names are then in natural
 * order already, which the sort confirms in one pass.
 */
export function sortedNaturally(names: string[]): string[] {
  const byLength: string[][] = [];
  for (const name of names) (byLength[name.length] ??= []).push(name);
  return ([] as string[]).concat(...Object.values(byLength)).sort(compareNaturally);
}
