/** An HDF5 type as it lies in memory. Sizes and offsets are bytes; bit positions count from 0. */
export type DataType =
  | IntegerType
  | BitfieldType
  | TimeType
  | FloatType
  | ComplexType
  | StringType
  | OpaqueType
  | EnumType
  | CompoundType
  | ArrayType
  | SequenceType
  | ReferenceType;

export type ByteOrder = 'little' | 'big';

export interface IntegerType {
  class: 'integer';
  size: number;
  order: ByteOrder;
  signed: boolean;
  /** The value is `precision` bits, starting at bit `offset`; the rest is padding. */
  precision: number;
  offset: number;
}

export interface BitfieldType extends Omit<IntegerType, 'class' | 'signed'> {
  class: 'bitfield';
}

/** HDF5's unfinished time class, which only PyTables writes. Stored, it is a signed integer. */
export interface TimeType {
  class: 'time';
  size: number;
  order: ByteOrder;
}

export interface FloatType {
  class: 'float';
  size: number;
  order: ByteOrder | 'vax';
  signAt: number;
  exponentAt: number;
  exponentBits: number;
  mantissaAt: number;
  mantissaBits: number;
  bias: number;
  /** False for the x87 long double, which stores the mantissa's leading 1. */
  impliedBit: boolean;
}

export interface ComplexType {
  class: 'complex';
  size: number;
  base: FloatType;
}

export interface StringType {
  class: 'string';
  size: number;
  variable: boolean;
  padding: 'terminated' | 'null' | 'space';
  utf8: boolean;
}

export interface OpaqueType {
  class: 'opaque';
  size: number;
  tag: string;
}

export interface EnumType {
  class: 'enum';
  size: number;
  base: IntegerType;
  /** `bytes` is the member's value in the base type. */
  members: { name: string; bytes: number[] }[];
}

export interface Field {
  name: string;
  offset: number;
  type: DataType;
}

export interface CompoundType {
  class: 'compound';
  size: number;
  fields: Field[];
}

export interface ArrayType {
  class: 'array';
  size: number;
  base: DataType;
  shape: number[];
}

export interface SequenceType {
  class: 'sequence';
  size: number;
  base: DataType;
}

export interface ReferenceType {
  class: 'reference';
  size: number;
  style: 'object' | 'region' | 'any';
}

/** The types that are stored as one integer. */
export type WholeType = IntegerType | BitfieldType | TimeType;

export function integerType(
  size: number,
  signed: boolean,
  order: ByteOrder = 'little',
): IntegerType {
  return { class: 'integer', size, order, signed, precision: 8 * size, offset: 0 };
}

export const BYTE = integerType(1, false);
export const INT64 = integerType(8, true);

const IEEE_EXPONENT_BITS = { 2: 5, 4: 8, 8: 11 } as const;

export function floatType(size: 2 | 4 | 8, order: ByteOrder = 'little'): FloatType {
  const exponentBits = IEEE_EXPONENT_BITS[size];
  const mantissaBits = 8 * size - 1 - exponentBits;
  return {
    class: 'float',
    size,
    order,
    signAt: 8 * size - 1,
    exponentAt: mantissaBits,
    exponentBits,
    mantissaAt: 0,
    mantissaBits,
    bias: 2 ** (exponentBits - 1) - 1,
    impliedBit: true,
  };
}

export function isIeee(type: FloatType): boolean {
  if (type.order === 'vax' || (type.size !== 2 && type.size !== 4 && type.size !== 8)) return false;

  const exponentBits = IEEE_EXPONENT_BITS[type.size];
  const mantissaBits = 8 * type.size - 1 - exponentBits;
  return (
    type.exponentBits === exponentBits &&
    type.mantissaBits === mantissaBits &&
    type.exponentAt === mantissaBits &&
    type.mantissaAt === 0 &&
    type.signAt === 8 * type.size - 1 &&
    type.bias === 2 ** (exponentBits - 1) - 1 &&
    type.impliedBit
  );
}

export const TEXT: StringType = {
  class: 'string',
  size: 8,
  variable: true,
  padding: 'terminated',
  utf8: true,
};

/** How h5py stores a boolean. */
export const BOOLEAN: EnumType = {
  class: 'enum',
  size: 1,
  base: integerType(1, true),
  members: [
    { name: 'FALSE', bytes: [0] },
    { name: 'TRUE', bytes: [1] },
  ],
};

export function isBoolean(type: DataType): boolean {
  if (type.class !== 'enum' || type.members.length !== 2) return false;

  const total = (name: string): number | undefined =>
    type.members.find((member) => member.name === name)?.bytes.reduce((sum, byte) => sum + byte);
  return total('FALSE') === 0 && total('TRUE') === 1;
}

/** HDF5's own complex class, or the compound that h5py and PyTables store in its place. */
export function isComplex(type: DataType): boolean {
  if (type.class !== 'compound') return type.class === 'complex';

  const names = type.fields.map((field) => field.name).join();
  return names === 'r,i' && type.fields.every((field) => field.type.class === 'float');
}

/** A compound's fields, or the two parts of a complex number. */
export function fieldsOf(type: CompoundType | ComplexType): Field[] {
  if (type.class === 'compound') return type.fields;
  return [
    { name: 'r', offset: 0, type: type.base },
    { name: 'i', offset: type.base.size, type: type.base },
  ];
}

/** Whether the type, or any type inside it, passes the test. */
export function contains(type: DataType, test: (part: DataType) => boolean): boolean {
  if (test(type)) return true;
  if (type.class === 'compound') return type.fields.some((field) => contains(field.type, test));
  return (type.class === 'array' || type.class === 'sequence') && contains(type.base, test);
}

/** Whether an element points to something outside its own bytes. */
export function hasSlots(type: DataType): boolean {
  return hasVariableLength(type) || hasReferences(type);
}

export function hasVariableLength(type: DataType): boolean {
  return contains(type, (part) =>
    part.class === 'string' ? part.variable : part.class === 'sequence',
  );
}

export function hasReferences(type: DataType): boolean {
  return contains(type, (part) => part.class === 'reference');
}

export function fixedText(size: number, padding: StringType['padding'] = 'null'): StringType {
  return { class: 'string', size, variable: false, padding, utf8: false };
}

/** The fields one after another. */
export function packedCompound(parts: Omit<Field, 'offset'>[]): CompoundType {
  let size = 0;
  const fields = parts.map(({ name, type }) => ({
    name,
    type,
    offset: (size += type.size) - type.size,
  }));
  return { class: 'compound', size, fields };
}

export function elementCount(shape: readonly number[] | null): number {
  return shape ? shape.reduce((product, side) => product * side, 1) : 0;
}
