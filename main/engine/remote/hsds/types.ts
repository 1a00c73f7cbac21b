/** The types of HDF5/JSON, and the binary form in which HSDS sends their values. */

import { Fault } from '../../../../protocol/fault';
import {
  floatType,
  hasSlots,
  integerType,
  packedCompound,
  TEXT,
  type DataType,
  type IntegerType,
} from '../../hdf5/data-type';
import { HeapBuilder, plainStored, type Stored } from '../../hdf5/values/elements';
import { encodeAll } from '../../hdf5/values/encode';

export interface JsonType {
  class: string;
  base?: string | JsonType;
  length?: number | string;
  size?: number | string;
  charSet?: string;
  strPad?: string;
  tag?: string;
  dims?: number[];
  fields?: { name: string; type: JsonType }[];
  members?: { name: string; value: number | string }[];
  mapping?: Record<string, number | string>;
}

const PADDINGS = { H5T_STR_NULLTERM: 'terminated', H5T_STR_SPACEPAD: 'space' } as const;
const SLOT = 16;

export function typeFrom(json: JsonType | string | undefined): DataType {
  if (typeof json !== 'object') {
    const [, kind, bits, end] =
      /^H5T_(?:STD|IEEE)_([IUF])(8|16|32|64)([LB])E$/.exec(json ?? '') ?? [];
    if (!kind) throw new Fault(`the type ${json} cannot be read from HSDS`);
    const [size, order] = [Number(bits) / 8, end === 'B' ? 'big' : 'little'] as const;
    return kind === 'F'
      ? floatType(size as 2 | 4 | 8, order)
      : integerType(size, kind === 'I', order);
  }

  switch (json.class) {
    case 'H5T_STRING': {
      const utf8 = json.charSet === 'H5T_CSET_UTF8';
      if (typeof json.length !== 'number') return { ...TEXT, utf8 };
      const padding =
        (PADDINGS as Partial<Record<string, 'terminated' | 'space'>>)[json.strPad ?? ''] ?? 'null';
      return { class: 'string', size: json.length, variable: false, padding, utf8 };
    }
    case 'H5T_COMPOUND':
      return packedCompound(
        (json.fields ?? []).map(({ name, type }) => ({ name, type: typeFrom(type) })),
      );
    case 'H5T_ARRAY': {
      const [base, shape] = [typeFrom(json.base), json.dims ?? []];
      return {
        class: 'array',
        base,
        shape,
        size: shape.reduce((size, side) => size * side, base.size),
      };
    }
    case 'H5T_VLEN':
      return { class: 'sequence', base: typeFrom(json.base), size: SLOT };
    case 'H5T_OPAQUE':
      return { class: 'opaque', size: Number(json.size), tag: json.tag ?? '' };
    case 'H5T_ENUM': {
      const base = typeFrom(json.base) as IntegerType;
      const given =
        json.members ??
        Object.entries(json.mapping ?? {}).map(([name, value]) => ({ name, value }));
      const members = given.map(({ name, value }) => ({
        name,
        bytes: [...encodeAll(base, [], { numeral: String(value) }).bytes],
      }));
      return { class: 'enum', size: base.size, base, members };
    }
    default:
      return typeFrom(json.base ?? json.class);
  }
}

/** A part of variable length comes as its size in four bytes, and then itself. */
export function storedFrom(wire: Buffer, type: DataType, count: number): Stored {
  const wrong = (): Fault => new Fault('the answer of the server has the wrong length');
  if (!hasSlots(type)) {
    if (wire.length !== count * type.size) throw wrong();
    return plainStored(wire);
  }

  const [bytes, heap] = [Buffer.alloc(count * type.size), new HeapBuilder()];
  let done = 0;
  function take(size: number): Buffer {
    if (done + size > wire.length) throw wrong();
    return wire.subarray(done, (done += size));
  }
  function place(own: DataType, at: number): void {
    if (!hasSlots(own)) take(own.size).copy(bytes, at);
    else if (own.class === 'compound')
      for (const field of own.fields) place(field.type, at + field.offset);
    else if (own.class === 'string' || (own.class === 'sequence' && !hasSlots(own.base)))
      heap.add(take(take(4).readUInt32LE()), bytes, at);
    else throw new Fault('nested values of variable length cannot be read from HSDS');
  }

  for (let at = 0; at < bytes.length; at += type.size) place(type, at);
  if (done !== wire.length) throw wrong();
  return heap.finish(bytes);
}
