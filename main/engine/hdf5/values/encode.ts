import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { isNumeral, type Input } from '../../../../protocol/value';
import {
  elementCount,
  fieldsOf,
  isBoolean,
  isIeee,
  type DataType,
  type EnumType,
  type Field,
  type FloatType,
  type IntegerType,
  type StringType,
} from '../data-type';
import type { Shape } from '../source';
import { HeapBuilder, type Stored } from './elements';
import { enumMembers } from './enum';
import { largestFloat, writeFloat, writeSpecialFloat } from './float';
import { asInteger, integerRange, writeInteger } from './integer';
import { exactValue, wholeValue } from './numeral';
import { encodeReference } from './reference';
import { stringCapacity } from './text';

/** The place that a value is written to. */
export interface Slot {
  bytes: Buffer;
  at: number;
  heap: HeapBuilder;
}

const SPECIAL_FLOATS = ['NaN', 'Infinity', '-Infinity'];
const LONE_SURROGATE = /\p{Surrogate}/u;

function refusal(input: Input, reason: string): Fault {
  return new Fault(`${input === null ? 'an empty value' : briefJson(input)} ${reason}`);
}

function integerName(type: IntegerType): string {
  return `${type.signed ? 'int' : 'uint'}${type.precision} (${integerRange(type).join(' to ')})`;
}

function encodeInteger(type: IntegerType, input: Input, { bytes, at }: Slot): void {
  const value = isNumeral(input) ? wholeValue(input.numeral) : undefined;
  if (value === undefined) {
    throw refusal(input, `is not a whole number, so it does not fit ${integerName(type)}`);
  }

  const [least, most] = integerRange(type);
  if (value < least || value > most) throw refusal(input, `does not fit ${integerName(type)}`);
  writeInteger(type, value, bytes, at);
}

function encodeFloat(type: FloatType, input: Input, { bytes, at }: Slot): void {
  const name = `float${type.signAt + 1}`;

  if (typeof input === 'string' && SPECIAL_FLOATS.includes(input)) {
    if (!writeSpecialFloat(type, Number(input), bytes, at))
      throw refusal(input, `does not fit ${name}`);
    return;
  }
  if (!isNumeral(input)) throw refusal(input, `is not a number, so it does not fit ${name}`);

  // JavaScript rounds digits to a double correctly, and much sooner.
  const double = type.size === 8 && isIeee(type) ? Number(input.numeral) : 0;
  if (double !== 0 && Number.isFinite(double)) {
    return void (type.order === 'big'
      ? bytes.writeDoubleBE(double, at)
      : bytes.writeDoubleLE(double, at));
  }

  const value = exactValue(input.numeral);
  if (writeFloat(type, value, bytes, at)) return;
  if (value.numerator < value.denominator) {
    throw refusal(input, `does not fit ${name}: it is so small that it would become 0`);
  }
  throw refusal(input, `does not fit ${name} (±${Number(largestFloat(type).toPrecision(5))})`);
}

function encodeString(type: StringType, input: Input, { bytes, at, heap }: Slot): void {
  if (typeof input !== 'string') throw refusal(input, 'is not text');
  if (LONE_SURROGATE.test(input)) throw refusal(input, 'is not valid Unicode');
  if (input.includes('\0')) throw refusal(input, 'holds a NUL character, which would end the text');

  const text = Buffer.from(input);
  if (type.variable) return heap.add(text, bytes, at);

  const capacity = stringCapacity(type);
  if (text.length > capacity) {
    const end = type.padding === 'terminated' ? ' and an end mark' : '';
    const room = `text(${type.size}), which holds ${capacity} bytes${end}`;
    const { message } = refusal(input, `takes ${text.length} bytes and does not fit ${room}`);
    throw new Fault(message, { code: 'tooLong', width: type.size + text.length - capacity });
  }
  if (type.padding === 'space' && input.endsWith(' ')) {
    throw refusal(input, 'ends in a space, which this space-padded text would lose');
  }
  bytes.fill(type.padding === 'space' ? 0x20 : 0, at, at + type.size).set(text, at);
}

function encodeEnum(type: EnumType, input: Input, { bytes, at }: Slot): void {
  const { byName } = enumMembers(type);
  const name = typeof input === 'boolean' && isBoolean(type) ? String(input).toUpperCase() : input;
  const number = isNumeral(input) ? wholeValue(input.numeral) : undefined;

  const member = [...byName].find(([key, value]) => key === name || BigInt(value) === number);
  if (member) return writeInteger(type.base, BigInt(member[1]), bytes, at);

  if (isBoolean(type)) throw refusal(input, 'is neither true nor false');
  const names = [...byName.keys()];
  throw refusal(
    input,
    `is not one of ${names.slice(0, 12).join(', ')}${names.length > 12 ? ', …' : ''}`,
  );
}

function encodeFields(fields: Field[], input: Input, slot: Slot): void {
  const complete =
    input instanceof Map &&
    input.size === fields.length &&
    fields.every(({ name }) => input.has(name));
  if (!complete) {
    throw refusal(
      input,
      `is not an object with the fields ${fields.map(({ name }) => name).join(', ')}`,
    );
  }

  for (const { name, type, offset } of fields) {
    try {
      encodeValue(type, input.get(name) ?? null, { ...slot, at: slot.at + offset });
    } catch (error) {
      throw Fault.from(error).at(`field ${JSON.stringify(name)}`);
    }
  }
}

function encodeNested(type: DataType, shape: number[], input: Input, slot: Slot): void {
  const [length, ...inner] = shape;
  if (length === undefined) return encodeValue(type, input, slot);
  if (!Array.isArray(input) || input.length !== length) {
    throw refusal(input, `is not a list of ${length}`);
  }

  const stride = elementCount(inner) * type.size;
  input.forEach((item, position) => {
    encodeNested(type, inner, item, { ...slot, at: slot.at + position * stride });
  });
}

/** Writes `input` as one element of `type`, or refuses it with the reason. Nothing is cut or wrapped. */
export function encodeValue(type: DataType, input: Input, slot: Slot): void {
  switch (type.class) {
    case 'integer':
    case 'bitfield':
    case 'time':
      return encodeInteger(asInteger(type), input, slot);
    case 'float':
      return encodeFloat(type, input, slot);
    case 'string':
      return encodeString(type, input, slot);
    case 'enum':
      return encodeEnum(type, input, slot);
    case 'compound':
    case 'complex':
      return encodeFields(fieldsOf(type), input, slot);
    case 'array':
      return encodeNested(type.base, type.shape, input, slot);

    case 'opaque':
      if (typeof input !== 'string' || input.length !== 2 * type.size || /[^0-9a-f]/i.test(input)) {
        throw refusal(input, `is not a string of ${2 * type.size} hex digits`);
      }
      slot.bytes.write(input, slot.at, 'hex');
      return;

    case 'sequence': {
      if (!Array.isArray(input)) throw refusal(input, 'is not a list');
      const bytes = Buffer.alloc(input.length * type.base.size);
      encodeNested(type.base, [input.length], input, { bytes, at: 0, heap: slot.heap });
      return slot.heap.add(bytes, slot.bytes, slot.at);
    }

    case 'reference':
      if (input === null) return void slot.bytes.fill(0, slot.at, slot.at + type.size);
      return slot.heap.add(encodeReference(input), slot.bytes, slot.at);
  }
}

/** The reverse of `decodeAll`. */
export function encodeAll(type: DataType, shape: Shape, input: Input): Stored {
  const heap = new HeapBuilder();
  const bytes = Buffer.alloc(elementCount(shape) * type.size);
  if (shape) encodeNested(type, shape, input, { bytes, at: 0, heap });
  return heap.finish(bytes);
}
