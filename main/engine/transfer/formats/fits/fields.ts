/** The fields of a FITS binary table, as their physical values. */
import { cellValue } from '../../../../../protocol/cell';
import type { NumberArray, Vector } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { printJson } from '../../../../../protocol/json';
import { formOfType, typeOfForm } from '../../../edits/columns/form';
import { encodeTexts } from '../../../edits/columns/texts';
import { elementCount, floatType, integerType } from '../../../hdf5/data-type';
import { decodeText } from '../../../hdf5/values/text';
import { scalarElement } from '../../binary/dtype';
import {
  batchOf,
  numbersIn,
  oneLeaf,
  paddedTexts,
  repeated,
  type Element,
} from '../../binary/element';
import type { Header } from './header';

const MOST_ITEMS = 4096;
const INTEGER_SIZES: Partial<Record<string, number>> = { B: 1, I: 2, J: 4, K: 8 };
const OTHER_CODES: Partial<Record<string, string>> = { E: '>f4', D: '>f8', C: '>c8', M: '>c16' };

type Keyword = (stem: string) => string | undefined;

const asciiText = (one: Buffer): string => decodeText(one).replace(/\0.*/s, '').replace(/ +$/, '');
const numberOf = (text: string | undefined, otherwise: number): number =>
  Number(text?.replace('D', 'E') ?? otherwise);

function scaled(
  size: number,
  read: (bytes: Buffer) => Vector,
  scale: number,
  zero: number,
): Element {
  return oneLeaf(size, formOfType(floatType(8)), (bytes) => {
    const { values, missing } = read(bytes);
    return {
      values: new Float64Array(values.length).map((_, row) =>
        missing?.[row] ? NaN : Number(values[row]) * scale + zero,
      ),
      missing,
    };
  });
}

/** FITS has one kind of integer for each size. The other is stored with half its range taken off, which flips the top bit. */
function integers(size: number, keyword: Keyword): Element {
  const [scale, zero, gap] = [
    numberOf(keyword('TSCAL'), 1),
    numberOf(keyword('TZERO'), 0),
    keyword('TNULL'),
  ];
  const isSigned = size > 1;
  const isFlipped = scale === 1 && zero === (isSigned ? 2 ** (8 * size - 1) : -128);
  const type = integerType(size, isSigned !== isFlipped, 'big');

  function read(bytes: Buffer): Vector {
    const stored = numbersIn(bytes, integerType(size, isSigned, 'big'));
    const missing =
      gap === undefined
        ? undefined
        : new Uint8Array(stored.length).map((_, row) => Number(String(stored[row]) === gap));
    for (let at = 0; isFlipped && at < bytes.length; at += size)
      bytes[at] = (bytes[at] as number) ^ 0x80;
    return { values: isFlipped ? numbersIn(bytes, type) : stored, missing };
  }
  if (isFlipped || (scale === 1 && zero === 0))
    return oneLeaf(size, formOfType({ ...type, order: 'little' }), read);
  return scaled(size, read, scale, zero);
}

function itemOf(letter: string, keyword: Keyword): Element {
  const [size, code] = [INTEGER_SIZES[letter], OTHER_CODES[letter]];
  if (size) return integers(size, keyword);
  if (letter === 'L')
    return oneLeaf(1, { kind: 'boolean' }, (bytes) => ({
      values: Uint8Array.from(bytes, (byte) => Number(byte === 84)),
      missing: Uint8Array.from(bytes, (byte) => Number(byte === 0)),
    }));
  if (!code) throw new Fault(`the field format ${keyword('TFORM')} is unknown`);

  const [element, scale, zero] = [
    scalarElement(code),
    numberOf(keyword('TSCAL'), 1),
    numberOf(keyword('TZERO'), 0),
  ];
  const [leaf, another] = element.leaves;
  if (scale === 1 && zero === 0) return element;
  if (!leaf || another) throw new Fault('complex numbers with a scale cannot be read');
  return scaled(element.size, (bytes) => leaf.decode(bytes) as Vector, scale, zero);
}

function bits(count: number): Element {
  const leaves = Array.from({ length: count }, (_, at) => ({
    heading: { name: count === 1 ? '' : `[${at}]`, form: { kind: 'boolean' } as const },
    offset: at >> 3,
    size: 1,
    decode: (bytes: Buffer) => ({
      values: Uint8Array.from(bytes, (byte) => (byte >> (7 - (at % 8))) & 1),
    }),
  }));
  return { size: Math.ceil(count / 8), type: undefined, leaves };
}

/** A list of any length lies in the heap after the rows. It becomes JSON text. */
function listIn(heap: () => Buffer, isLong: boolean, letter: string, keyword: Keyword): Element {
  const item = letter === 'A' ? undefined : itemOf(letter, keyword);
  const textOf = (bytes: Buffer): string => {
    if (!item) return asciiText(bytes);
    const { count, columns } = batchOf(item.leaves, item.size, bytes, 0);
    const at = (row: number) =>
      columns.map(({ heading, run }) => cellValue(typeOfForm(heading.form), run as Vector, row));
    return printJson(
      Array.from({ length: count }, (_, row) =>
        columns.length === 1 ? (at(row)[0] ?? null) : at(row),
      ),
    );
  };

  return oneLeaf(isLong ? 16 : 8, { kind: 'text' }, (bytes) => {
    const pairs: NumberArray = numbersIn(bytes, integerType(isLong ? 8 : 4, false, 'big'));
    const values = Array.from({ length: pairs.length / 2 }, (_, row) => {
      const [start, size] = [
        Number(pairs[2 * row + 1]),
        Number(pairs[2 * row]) * (item?.size ?? 1),
      ];
      if (size > 0 && start + size > heap().length) throw new Fault('a list lies outside the heap');
      return textOf(heap().subarray(start, start + size));
    });
    return encodeTexts({ values });
  });
}

export function fieldOf(
  header: Header,
  number: number,
  heap: () => Buffer,
): Element & { isList: boolean } {
  const keyword: Keyword = (stem) => header.get(`${stem}${number}`);
  const [, digits, letter = '', inner = ''] =
    /^(\d*)([A-Z])([A-Z]?)/.exec(keyword('TFORM') ?? '') ?? [];
  const count = Number(digits || 1);
  const isList = letter === 'P' || letter === 'Q';
  if (count === 0) return { size: 0, type: undefined, leaves: [], isList: false };
  if (isList) return { ...listIn(heap, letter === 'Q', inner, keyword), isList };

  // The first of these runs fastest. For text, it is the width.
  const given = keyword('TDIM')?.match(/\d+/g)?.map(Number) ?? [];
  const sides = given.length > 0 && elementCount(given) === count ? given : [count];
  const width = letter === 'A' ? (sides.shift() ?? 1) : 1;
  if (count / width > MOST_ITEMS)
    throw new Fault(`it has more than ${MOST_ITEMS} values in each row`);
  if (letter === 'X') return { ...bits(count), isList };

  const item =
    letter === 'A'
      ? oneLeaf(width, { kind: 'text' }, (bytes) => paddedTexts(bytes, width, asciiText))
      : itemOf(letter, keyword);
  return { ...repeated(item, count === width ? [] : sides.reverse()), isList };
}
