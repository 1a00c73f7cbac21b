import { Fault } from '../../../../protocol/fault';
import { floatType, integerType, type ByteOrder, type DataType } from '../data-type';
import { writeInteger } from '../values/integer';
import type { WasmModule } from './module';

export type Metadata = ReturnType<WasmModule['get_dataset_metadata']>;

/** By the numbers of `H5T_class_t`. */
const CLASSES = [
  'integer',
  'float',
  'time',
  'string',
  'bitfield',
  'opaque',
  'compound',
  'reference',
  'enum',
  'sequence',
  'array',
] as const;
const ORDERLESS = ['string', 'opaque', 'reference'];
const PADDINGS = ['terminated', 'null', 'space'] as const;

function unreadable(what: string): Fault {
  return new Fault(`${what} cannot be read in safe mode`);
}

function inner(metadata: Metadata): Metadata[] {
  const base = metadata.array_type ?? metadata.vlen_type;
  return metadata.compound_type?.members ?? (base ? [base] : []);
}

function hasLittleEndianPart(metadata: Metadata): boolean {
  const parts = inner(metadata);
  if (parts.length > 0) return parts.some(hasLittleEndianPart);
  return metadata.littleEndian && !ORDERLESS.includes(CLASSES[metadata.type] ?? '');
}

/** The type as the file has it. */
export function storedType(metadata: Metadata): DataType {
  return convert(metadata, false);
}

/** The type of what a read gives: h5wasm swaps a type to little-endian where all of it is big. */
export function readType(metadata: Metadata): DataType {
  return convert(metadata, !hasLittleEndianPart(metadata));
}

function convert(metadata: Metadata, swapped: boolean): DataType {
  const { size } = metadata;
  const order: ByteOrder = metadata.littleEndian || swapped ? 'little' : 'big';
  const [base = metadata] = inner(metadata);
  const kind = CLASSES[metadata.type];

  switch (kind) {
    case 'integer':
      return integerType(size, metadata.signed, order);
    case 'bitfield':
      return { class: 'bitfield', size, order, precision: 8 * size, offset: 0 };
    case 'time':
      return { class: 'time', size, order };
    case 'float':
      if (size !== 2 && size !== 4 && size !== 8) throw unreadable(`a float of ${8 * size} bits`);
      return floatType(size, order);

    case 'string': {
      const padding = PADDINGS[metadata.strpad ?? 0] ?? 'terminated';
      return { class: 'string', size, variable: metadata.vlen, padding, utf8: metadata.cset === 1 };
    }
    case 'opaque':
      return { class: 'opaque', size, tag: '' };

    case 'enum': {
      if (swapped && size > 1) throw unreadable('a big-endian enum');
      const integer = integerType(size, metadata.signed, order);
      const members = Object.entries(metadata.enum_type?.members ?? {}).map(([name, value]) => {
        // h5wasm clips a member's value to 32 bits.
        if (Math.abs(value) >= 2 ** 31 - 1) throw unreadable('an enum with such large values');
        const bytes = Buffer.alloc(size);
        writeInteger(integer, BigInt(value), bytes, 0);
        return { name, bytes: [...bytes] };
      });
      return { class: 'enum', size, base: integer, members };
    }

    case 'compound': {
      const fields = (metadata.compound_type?.members ?? []).map((member) => ({
        name: member.name,
        offset: member.offset,
        type: convert(member, swapped),
      }));
      return { class: 'compound', size, fields };
    }
    case 'array':
      return { class: 'array', size, base: convert(base, swapped), shape: base.shape ?? [] };
    case 'sequence':
      return { class: 'sequence', size, base: convert(base, swapped) };

    case 'reference':
      if (metadata.ref_type !== 'object') throw unreadable('a region or new-style reference');
      return { class: 'reference', size, style: 'object' };
    default:
      throw unreadable('this type');
  }
}
