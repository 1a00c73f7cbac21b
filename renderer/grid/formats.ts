import type { ColumnType } from '../../protocol/column';
import type { Span } from '../../protocol/view';
import { contains } from './selection';

export const MAX_DIGITS = 20;

export type Format =
  { kind: 'exact' | 'hex' | 'binary' } | { kind: 'digits' | 'scientific'; digits: number };

/** A later rule overrides an earlier one. */
export interface FormatRule {
  columns: Span[];
  format: Format;
}

const EXACT: Format = { kind: 'exact' };

export function formatOf(rules: FormatRule[], column: number): Format {
  const rule = rules.findLast(({ columns }) => columns.some((span) => contains(span, column)));
  return rule?.format ?? EXACT;
}

export function suits(kind: Format['kind'], type: ColumnType): boolean {
  return type.kind === 'integer' || (type.kind === 'float' && kind !== 'hex' && kind !== 'binary');
}

/** A negative number shows the bits that store it. */
function bitsText(value: number | bigint, bits: number, bitsPerDigit: number): string {
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(2 ** bitsPerDigit);
  return digits.toUpperCase().padStart(Math.ceil(bits / bitsPerDigit), '0');
}

/** `undefined` where the format leaves the number as it is. */
export function formatNumber(
  value: number | bigint,
  type: ColumnType,
  format: Format,
): string | undefined {
  switch (format.kind) {
    case 'exact':
      return undefined;
    case 'hex':
      return type.kind === 'integer' ? `0x${bitsText(value, type.bits, 4)}` : undefined;
    case 'binary':
      return type.kind === 'integer' ? `0b${bitsText(value, type.bits, 1)}` : undefined;
    case 'digits':
      if (typeof value === 'number') return value.toFixed(format.digits);
      return `${value}${(0).toFixed(format.digits).slice(1)}`;
    case 'scientific':
      return Number(value).toExponential(format.digits);
  }
}
