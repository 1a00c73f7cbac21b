import type { IntegerType, WholeType } from '../data-type';
import { bitRange, readBits, writeBits } from './bits';

export function asInteger(type: WholeType): IntegerType {
  if (type.class === 'integer') return type;
  if (type.class === 'bitfield') return { ...type, class: 'integer', signed: false };
  return { ...type, class: 'integer', signed: true, precision: 8 * type.size, offset: 0 };
}

/** A number for a type of up to four bytes, and a bigint for a wider one. */
export function readInteger(type: IntegerType, bytes: Buffer, at: number): number | bigint {
  const { size, signed, precision } = type;
  const little = type.order === 'little';

  if (precision === 8 * size && size <= 4) {
    if (signed) return little ? bytes.readIntLE(at, size) : bytes.readIntBE(at, size);
    return little ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  }
  if (precision === 64 && size === 8) {
    if (signed) return little ? bytes.readBigInt64LE(at) : bytes.readBigInt64BE(at);
    return little ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at);
  }

  const bits = bitRange(readBits(bytes, at, size, type.order), type.offset, precision);
  const value = signed ? BigInt.asIntN(precision, bits) : bits;
  return size <= 4 ? Number(value) : value;
}

export function integerRange(type: IntegerType): [least: bigint, most: bigint] {
  const span = 1n << BigInt(type.precision);
  return type.signed ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
}

/** `value` must lie in the type's range. Padding bits are written as zero, as HDF5 does. */
export function writeInteger(type: IntegerType, value: bigint, bytes: Buffer, at: number): void {
  const bits = BigInt.asUintN(type.precision, value) << BigInt(type.offset);
  writeBits(bits, bytes, at, type.size, type.order);
}
