import { shortestFloat32 } from '../../../../protocol/cell';
import type { Value } from '../../../../protocol/value';
import { elementCount, fieldsOf, isBoolean, type DataType } from '../data-type';
import type { Shape } from '../source';
import { partAt, type Elements, type Stored } from './elements';
import { enumMembers } from './enum';
import { fitsFloat32, floatReader } from './float';
import { asInteger, readInteger } from './integer';
import { decodeReference } from './reference';
import { decodeText, stringBytes } from './text';

/** The element of `type` at `bytes[at]`. `stored` holds whatever it points to. */
export function decodeValue(type: DataType, stored: Stored, bytes: Buffer, at: number): Value {
  switch (type.class) {
    case 'integer':
    case 'bitfield':
    case 'time':
      return readInteger(asInteger(type), bytes, at);

    case 'float': {
      const value = floatReader(type)(bytes, at);
      return fitsFloat32(type) ? shortestFloat32(value) : value;
    }

    case 'string':
      return decodeText(stringBytes(type, stored, bytes, at));

    case 'opaque':
      return bytes.toString('hex', at, at + type.size);

    case 'enum': {
      const value = readInteger(type.base, bytes, at);
      const name = enumMembers(type).byValue.get(value);
      if (name === undefined) return value;
      return isBoolean(type) ? name === 'TRUE' : name;
    }

    case 'compound':
    case 'complex': {
      const fields = new Map<string, Value>();
      for (const field of fieldsOf(type)) {
        fields.set(field.name, decodeValue(field.type, stored, bytes, at + field.offset));
      }
      return fields;
    }

    case 'array':
      return decodeNested(type.base, type.shape, stored, bytes, at);

    case 'sequence': {
      const part = partAt(stored, bytes, at);
      return part ? decodeNested(type.base, [part.length / type.base.size], stored, part, 0) : [];
    }

    case 'reference': {
      const part = partAt(stored, bytes, at);
      return part && decodeReference(part);
    }
  }
}

function decodeNested(
  type: DataType,
  shape: number[],
  stored: Stored,
  bytes: Buffer,
  at: number,
): Value {
  const [length, ...inner] = shape;
  if (length === undefined) return decodeValue(type, stored, bytes, at);

  const stride = elementCount(inner) * type.size;
  return Array.from({ length }, (_, item) =>
    inner.length === 0
      ? decodeValue(type, stored, bytes, at + item * stride)
      : decodeNested(type, inner, stored, bytes, at + item * stride),
  );
}

/** All of `elements`, as lists nested to `shape`. */
export function decodeAll(elements: Elements, shape: Shape): Value {
  return shape && decodeNested(elements.type, shape, elements, elements.bytes, 0);
}
