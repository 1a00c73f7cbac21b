import { isIeee, type FloatType } from '../data-type';
import { bitRange, readBits, writeBits } from './bits';
import type { Fraction } from './numeral';

export type FloatReader = (bytes: Buffer, at: number) => number;

/** Whether a 32-bit float holds every value of the type. */
export function fitsFloat32(type: FloatType): boolean {
  return type.size <= 2 ? type.exponentBits <= 8 : type.size === 4 && isIeee(type);
}

const readers = new WeakMap<FloatType, FloatReader>();

/** Reads exactly, but for types wider than a double, which are rounded to the nearest. */
export function floatReader(type: FloatType): FloatReader {
  let reader = readers.get(type);
  if (!reader) readers.set(type, (reader = chooseReader(type)));
  return reader;
}

function chooseReader(type: FloatType): FloatReader {
  const little = type.order === 'little';
  if (type.size === 4 && isIeee(type)) {
    return little ? (bytes, at) => bytes.readFloatLE(at) : (bytes, at) => bytes.readFloatBE(at);
  }
  if (type.size === 8 && isIeee(type)) {
    return little ? (bytes, at) => bytes.readDoubleLE(at) : (bytes, at) => bytes.readDoubleBE(at);
  }
  return (bytes, at) => fromBits(type, readBits(bytes, at, type.size, type.order));
}

/** The bits of the mantissa that lie behind the binary point. */
function fractionBits(type: FloatType): number {
  return type.impliedBit ? type.mantissaBits : type.mantissaBits - 1;
}

/** The exponent that marks infinity and NaN. VAX floats have neither. */
function specialExponent(type: FloatType): number {
  return 2 ** type.exponentBits - (type.order === 'vax' ? 0 : 1);
}

function fromBits(type: FloatType, bits: bigint): number {
  const sign = bitRange(bits, type.signAt, 1) ? -1 : 1;
  const exponent = Number(bitRange(bits, type.exponentAt, type.exponentBits));
  const stored = bitRange(bits, type.mantissaAt, type.mantissaBits);
  const point = fractionBits(type);

  if (exponent === specialExponent(type)) return bitRange(stored, 0, point) ? NaN : sign * Infinity;

  const mantissa = type.impliedBit && exponent > 0 ? stored | (1n << BigInt(point)) : stored;
  if (mantissa === 0n) return sign * 0;

  // In two steps, since the whole power of two may lie outside a double where the product does not.
  const power = Math.max(exponent, 1) - type.bias - point;
  const half = Math.trunc(power / 2);
  return sign * Number(mantissa) * 2 ** half * 2 ** (power - half);
}

function write(
  type: FloatType,
  negative: boolean,
  exponent: number,
  mantissa: bigint,
  bytes: Buffer,
  at: number,
): void {
  const bits =
    (BigInt(negative) << BigInt(type.signAt)) |
    (BigInt(exponent) << BigInt(type.exponentAt)) |
    (BigInt.asUintN(type.mantissaBits, mantissa) << BigInt(type.mantissaAt));
  writeBits(bits, bytes, at, type.size, type.order);
}

/** Gives false for a type that has no such value. */
export function writeSpecialFloat(
  type: FloatType,
  value: number,
  bytes: Buffer,
  at: number,
): boolean {
  if (type.order === 'vax') return false;

  const one = 1n << BigInt(fractionBits(type));
  write(
    type,
    value < 0,
    specialExponent(type),
    Number.isNaN(value) ? one | (one >> 1n) : one,
    bytes,
    at,
  );
  return true;
}

/** `numerator / denominator / 2^power`, as a fraction of two integers. */
function scaled({ numerator, denominator }: Fraction, power: number): [bigint, bigint] {
  const shift = BigInt(Math.abs(power));
  return power >= 0 ? [numerator, denominator << shift] : [numerator << shift, denominator];
}

/**
 * Writes the nearest value of the type, ties to even, straight from the decimal digits: going by
 * way of a double would round twice. Gives false where that would be infinity, or zero for a
 * number that is not.
 */
export function writeFloat(type: FloatType, value: Fraction, bytes: Buffer, at: number): boolean {
  if (value.numerator === 0n) {
    write(type, value.negative && type.order !== 'vax', 0, 0n, bytes, at);
    return true;
  }

  let power = value.numerator.toString(2).length - value.denominator.toString(2).length;
  const [above, below] = scaled(value, power);
  power = Math.max(above < below ? power - 1 : power, 1 - type.bias);

  const point = fractionBits(type);
  const [dividend, divisor] = scaled(value, power - point);
  let mantissa = dividend / divisor;
  const twiceRest = 2n * (dividend % divisor);
  if (twiceRest > divisor || (twiceRest === divisor && mantissa % 2n === 1n)) mantissa++;

  const one = 1n << BigInt(point);
  if (mantissa === 2n * one) [mantissa, power] = [one, power + 1];

  const exponent = mantissa < one ? 0 : power + type.bias;
  if (mantissa === 0n || exponent >= specialExponent(type)) return false;

  write(type, value.negative, exponent, mantissa, bytes, at);
  return true;
}

export function largestFloat(type: FloatType): number {
  return (2 - 2 ** -fractionBits(type)) * 2 ** (specialExponent(type) - 1 - type.bias);
}
