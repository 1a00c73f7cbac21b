import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { countOf, type Elements } from '../../hdf5/values/elements';
import { decodeText } from '../../hdf5/values/text';
import type { Strand } from '../../hdf5/values/vector';
import { decoded, type LogicalArray } from '../arrays/logical-array';
import type { RawArray } from '../arrays/raw-array';
import { inheriting, type Shortcut } from '../arrays/shortcut';
import { decodeWithSurrogates, withoutPadding } from '../pickle/strings';

export interface TextRules {
  /** Python's name for it. Python 2 wrote none, and bytes of any encoding. */
  encoding: string | undefined;
  /** The text that stands for a missing value, if any does. */
  nanRep: string | undefined;
}

export function isUtf8Name(encoding: string): boolean {
  return /^(utf.?8|u8)$/i.test(encoding);
}

function decoderFor(encoding: string): (bytes: Buffer) => string {
  if (isUtf8Name(encoding)) {
    return (bytes) =>
      decodeWithSurrogates(withoutPadding(bytes)) ?? decodeText(withoutPadding(bytes));
  }
  if (!iconv.encodingExists(encoding))
    throw new Fault(`the text encoding "${String(encoding)}" is unknown`);

  const width = /^utf.?32/i.test(encoding) ? 4 : /^utf.?16/i.test(encoding) ? 2 : 1;
  return (bytes) => iconv.decode(withoutPadding(bytes, width), encoding);
}

/** Gives the bytes of a text, or refuses one that would not read back. */
export function textEncoder(encoding = 'UTF-8'): (text: string) => Buffer {
  const [decode, isUtf8] = [decoderFor(encoding), isUtf8Name(encoding)];
  return (text) => {
    const bytes = isUtf8 ? Buffer.from(text) : iconv.encode(text, encoding);
    const isPlain = isUtf8 && bytes.length === text.length && !text.endsWith('\0');
    if (isPlain || decode(bytes) === text) return bytes;
    throw new Fault(`${briefJson(text)} cannot be written in ${encoding}`);
  };
}

/** Fixed strings, which pandas fills to the last byte and pads with NULs. */
export function texts(raw: RawArray, { encoding = 'UTF-8', nanRep }: TextRules): LogicalArray {
  const stored = decoded(raw);
  const { type } = raw;
  if (type.class !== 'string' || type.variable) return stored;

  const [decode, encode] = [decoderFor(encoding), textEncoder(encoding)];
  function encoded(text: string): string {
    const bytes = encode(text);
    if (bytes.length <= type.size) return bytes.toString('hex').padEnd(2 * type.size, '0');

    const message = `${briefJson(text)} takes ${bytes.length} bytes and does not fit text(${type.size})`;
    throw new Fault(message, { code: 'tooLong', width: bytes.length });
  }

  function vectorOf({ bytes }: Elements, { offset, stride, count }: Omit<Strand, 'type'>): Vector {
    const [values, missing] = [new Array<string>(count), new Uint8Array(count)];
    const ascii =
      isUtf8Name(encoding) && stride === type.size && isAscii(bytes)
        ? bytes.toString('latin1')
        : undefined;
    for (let row = 0, start = offset; row < count; row++, start += stride) {
      let end = start + type.size;
      while (ascii !== undefined && end > start && bytes[end - 1] === 0) end--;
      const text = ascii?.slice(start, end) ?? decode(bytes.subarray(start, end));
      values[row] = text;
      if (text === nanRep) missing[row] = 1;
    }
    return { values, missing };
  }

  const asText = (): Partial<Shortcut> => ({
    meaning: isUtf8Name(encoding)
      ? { kind: 'text', padding: 'null', gap: nanRep }
      : { kind: 'other' },
    decode: (elements) =>
      vectorOf(elements, { offset: 0, stride: type.size, count: countOf(elements) }),
  });

  return inheriting(stored, asText, {
    ...stored,
    read: async (selection) => vectorOf(...(await raw.read(selection))),

    async planWrite(index, value) {
      if (value === nanRep) {
        throw new Fault(`pandas would read ${briefJson(value)} as a missing value in this column`);
      }
      const text = value ?? nanRep;
      if (text === undefined)
        throw new Fault('this column has no text that stands for a missing value');
      if (typeof text !== 'string') return stored.planWrite(index, text);

      const as = { class: 'opaque', size: type.size, tag: '' } as const;
      return [{ ...raw.cell(index), value: encoded(text), as }];
    },
  });
}
