import { Fault } from '../../../protocol/fault';
import {
  BOOLEAN,
  fixedText,
  floatType,
  integerType,
  isBoolean,
  isComplex,
  isIeee,
  TEXT,
  type DataType,
} from './data-type';
import { enumMembers } from './values/enum';

function orderMark(type: { size: number; order: string }): string {
  if (type.size === 1) return '|';
  return type.order === 'big' ? '>' : '<';
}

/** The whole type, in NumPy's notation where it has one: `<f4`, `|S8`, `{x: <i4, v: <f8[3]}`. */
export function typeCode(type: DataType): string {
  switch (type.class) {
    case 'integer':
      return `${orderMark(type)}${type.signed ? 'i' : 'u'}${type.size}`;
    case 'float':
      return type.size === 2 && type.exponentBits === 8
        ? `${orderMark(type)}bfloat16`
        : `${orderMark(type)}f${type.size}`;
    case 'bitfield':
    case 'time':
      return `${orderMark(type)}${type.class}${8 * type.size}`;
    case 'complex':
      return `${orderMark(type.base)}c${type.size}`;
    case 'string':
      return type.variable ? 'string' : `|S${type.size}`;
    case 'opaque':
      return `|V${type.size}`;
    case 'enum': {
      if (isBoolean(type)) return 'bool';
      const members = [...enumMembers(type).byName].map(([name, value]) => `${name}=${value}`);
      return `enum(${typeCode(type.base)}: ${members.join(', ')})`;
    }
    case 'compound':
      return `{${type.fields.map((field) => `${field.name}: ${typeCode(field.type)}`).join(', ')}}`;
    case 'array':
      return `${typeCode(type.base)}[${type.shape.join(',')}]`;
    case 'sequence':
      return `vlen(${typeCode(type.base)})`;
    case 'reference':
      return type.style === 'any' ? 'reference' : `${type.style} reference`;
  }
}

/** The type in a few characters, for the tree and the grid's header. */
export function typeLabel(type: DataType): string {
  const bits = 8 * type.size;
  if (isComplex(type)) return `complex${bits}`;

  switch (type.class) {
    case 'integer':
      return `${type.signed ? 'i' : 'u'}${bits}`;
    case 'float':
      if (type.size === 2 && !isIeee(type) && type.exponentBits === 8) return 'bf16';
      return `f${type.signAt + 1}`;
    case 'bitfield':
      return `bits${bits}`;
    case 'time':
    case 'complex':
      return `${type.class}${bits}`;
    case 'string':
      return type.variable ? 'text' : `text(${type.size})`;
    case 'opaque':
      return `opaque(${type.size})`;
    case 'enum':
      return isBoolean(type) ? 'bool' : 'enum';
    case 'compound':
      return 'compound';
    case 'array':
      return `${typeLabel(type.base)}[${type.shape.join('×')}]`;
    case 'sequence':
      return `${typeLabel(type.base)}[…]`;
    case 'reference':
      return type.style === 'region' ? 'region' : 'reference';
  }
}

const WORDS: Record<string, string> = { int: 'i', uint: 'u', float: 'f' };

/** Reads a type as `dump` prints it (`<f4`, `|S8`, `string`, `bool`), or by name (`float32`). */
export function parseType(name: string): DataType {
  if (name === 'bool' || name === '|b1') return BOOLEAN;
  if (name === 'string' || name === 'str' || name === 'text') return TEXT;

  const [, word = '', bits] = /^(u?int|float)(\d+)$/.exec(name) ?? [];
  const code = bits ? `${WORDS[word]}${Number(bits) / 8}` : name;
  const [, mark, letter, digits] = /^([<>|=]?)([iufS])([1-9]\d{0,8})$/.exec(code) ?? [];
  const size = Number(digits);
  const order = mark === '>' ? 'big' : 'little';

  if (letter === 'S') return fixedText(size);
  if (letter === 'f' && (size === 2 || size === 4 || size === 8)) return floatType(size, order);
  if (letter !== 'f' && [1, 2, 4, 8].includes(size))
    return integerType(size, letter === 'i', order);

  throw new Fault(
    `${JSON.stringify(name)} is not a type; use one such as <i4, <f8, uint8, float32, bool, |S10 or string`,
  );
}
