import type { Column, ColumnType, NumberArray, Vector } from '../../../../protocol/column';
import { isBoolean, isIeee, type DataType, type IntegerType } from '../data-type';
import { typeLabel } from '../type-name';
import { decodeValue } from './decode';
import { countOf, type Elements } from './elements';
import { fitsFloat32, floatReader } from './float';
import { asInteger, readInteger } from './integer';

/** Where the values of one column lie among elements: `count` of them, `stride` bytes apart. */
export interface Strand {
  type: DataType;
  offset: number;
  stride: number;
  count: number;
}

export function columnTypeOf(type: DataType): ColumnType {
  switch (type.class) {
    case 'integer':
    case 'bitfield':
    case 'time':
      return { kind: 'integer', bits: 8 * type.size, signed: asInteger(type).signed };
    case 'float':
      return { kind: 'float' };
    case 'string':
      return { kind: 'text' };
    case 'enum':
      return { kind: isBoolean(type) ? 'boolean' : 'label' };
    case 'opaque':
    case 'complex':
    case 'compound':
    case 'array':
    case 'sequence':
    case 'reference':
      return { kind: 'mixed' };
  }
}

/** The column that shows stored values of `type` as they are. */
export function storedColumn(name: string, type: DataType): Column {
  return { name, type: columnTypeOf(type), label: typeLabel(type) };
}

export function integerArray({ size, signed }: IntegerType, count: number): NumberArray {
  if (size === 1) return signed ? new Int8Array(count) : new Uint8Array(count);
  if (size === 2) return signed ? new Int16Array(count) : new Uint16Array(count);
  if (size <= 4) return signed ? new Int32Array(count) : new Uint32Array(count);
  return signed ? new BigInt64Array(count) : new BigUint64Array(count);
}

/** Numbers that lie side by side as the processor holds them are only copied. */
function denseNumbers(
  type: DataType,
  { bytes, isSpare }: Elements,
  offset: number,
  count: number,
): NumberArray | undefined {
  const isWhole = offset === 0 && bytes.buffer.byteLength === count * type.size;
  const room = isSpare && isWhole ? 0 : count;
  let values: NumberArray | undefined;
  if (type.class === 'float' && type.order === 'little' && type.size >= 4 && isIeee(type)) {
    values = type.size === 4 ? new Float32Array(room) : new Float64Array(room);
  } else if (
    type.class === 'integer' &&
    type.order === 'little' &&
    type.precision === 8 * type.size
  ) {
    values = integerArray(type, room);
  }

  if (values?.BYTES_PER_ELEMENT !== type.size) return undefined;
  if (room < count) return Reflect.construct(values.constructor, [bytes.buffer]) as NumberArray;

  new Uint8Array(values.buffer).set(bytes.subarray(offset, offset + values.byteLength));
  return values;
}

/** One column out of `elements`; by default, all of them. Numbers come as a typed array. */
export function decodeVector(elements: Elements, strand?: Strand): Vector {
  const { bytes } = elements;
  const whole = { type: elements.type, offset: 0, stride: elements.type.size };
  const { type, offset, stride } = strand ?? whole;
  const count = strand?.count ?? countOf(elements);

  const dense = stride === type.size ? denseNumbers(type, elements, offset, count) : undefined;
  if (dense) return { values: dense };

  if (type.class === 'float' && type.size === 8 && isIeee(type)) {
    const [values, little] = [new Float64Array(count), type.order === 'little'];
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let row = 0; row < count; row++)
      values[row] = view.getFloat64(offset + row * stride, little);
    return { values };
  }
  if (type.class === 'float') {
    const read = floatReader(type);
    const values = fitsFloat32(type) ? new Float32Array(count) : new Float64Array(count);
    for (let row = 0; row < count; row++) values[row] = read(bytes, offset + row * stride);
    return { values };
  }

  const isWhole = type.class === 'integer' || type.class === 'bitfield' || type.class === 'time';
  if (isWhole && type.size <= 8) {
    const integer = asInteger(type);
    const values = integerArray(integer, count);
    for (let row = 0; row < count; row++) {
      values[row] = readInteger(integer, bytes, offset + row * stride);
    }
    return { values };
  }

  const decode = (_: unknown, row: number): ReturnType<typeof decodeValue> =>
    decodeValue(type, elements, bytes, offset + row * stride);
  return { values: Array.from({ length: count }, decode) };
}
