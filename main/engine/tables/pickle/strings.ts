import { isAscii, isUtf8 } from 'node:buffer';

import { Fault } from '../../../../protocol/fault';
import type { Pickled } from './pickled';

const ESCAPES: Record<string, string> = {
  '\\': '\\',
  "'": "'",
  '"': '"',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** UTF-8 that may hold lone surrogates, as Python's `surrogatepass` writes them. */
export function decodeWithSurrogates(bytes: Buffer): string | undefined {
  const text = bytes.toString('utf8');
  if (!text.includes('\uFFFD') || isUtf8(bytes)) return text;

  const parts = bytes.toString('latin1').split(/(\xed[\xa0-\xbf][\x80-\xbf])/);
  const decoded = parts.map((part, position) => {
    if (position % 2 === 1) {
      const low = ((part.charCodeAt(1) & 0x3f) << 6) | (part.charCodeAt(2) & 0x3f);
      return String.fromCharCode(0xd000 | low);
    }
    const run = Buffer.from(part, 'latin1');
    return isUtf8(run) ? run.toString('utf8') : undefined;
  });
  return decoded.includes(undefined) ? undefined : decoded.join('');
}

export function python2String(bytes: Buffer): Pickled {
  return isAscii(bytes) ? bytes.toString('latin1') : { kind: 'bytes', bytes, as: 'str' };
}

/** The argument of STRING: a Python 2 `repr`. */
export function unquote(line: string): Pickled {
  if (!/^(['"]).*\1$/s.test(line)) throw new Fault('a string lacks its quotes');

  const text = line
    .slice(1, -1)
    .replace(
      /\\(?:x([0-9a-fA-F]{2})|([0-7]{1,3})|(.))/gs,
      (whole, hex?: string, octal?: string, letter?: string) => {
        if (letter !== undefined) return ESCAPES[letter] ?? whole;
        return String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal ?? '', 8));
      },
    );
  return python2String(Buffer.from(text, 'latin1'));
}

/** The argument of UNICODE: Latin-1 with `\u` escapes, which a doubled backslash does not start. */
export function unescapeUnicode(line: string): string {
  return line.replace(/\\(?:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|\\)/g, (escape) => {
    if (escape === '\\\\') return escape;

    const point = parseInt(escape.slice(2), 16);
    if (point > 0x10ffff) throw new Fault(`${escape} is not a character`);
    return String.fromCodePoint(point);
  });
}

/** UTF-32, as NumPy and PyTables store text. */
export function decodeUtf32(bytes: Buffer, order: 'little' | 'big'): string {
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = order === 'big' ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (point > 0x10ffff) throw new Fault(`${point} is not the number of a character`);
    text += String.fromCodePoint(point);
  }
  return text;
}

/** NumPy pads text with NULs, and keeps any NUL inside it. */
export function withoutPadding(bytes: Buffer, width = 1): Buffer {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  return bytes.subarray(0, Math.ceil(end / width) * width);
}
