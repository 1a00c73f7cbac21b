import type { ColumnType } from '../../../protocol/column';
import { QueryFault, type Place } from './tokens';

/**
 * One value while an expression is worked out. An integer is a number where that is exact, and
 * else a bigint. Times and durations are bigints of nanoseconds. `null` is missing.
 */
export type Datum = number | bigint | string | boolean | null;

/** A part of an expression, with its type checked, ready to give its value in any row. */
export interface Term {
  type: ColumnType;
  at: (row: number) => Datum;
  /** Set where it is the same in every row. */
  isConstant?: boolean;
  /** A float32 column, or what is worked out from one. As in NumPy, constants take on its width. */
  isSingle?: boolean;
  /** Of a column of periods, whose labels are in order: their frequency. */
  periods?: string | undefined;
  /** Of a column of ordered categories: the place of each. */
  ranks?: Map<Datum, number> | undefined;
  /** Set for a column itself, and for nothing that is worked out from one. */
  isColumn?: boolean;
  /** Of a test of a column against constants: the only values, gaps aside, where its answer turns. */
  edges?: { values: Datum[]; isOrder: boolean } | undefined;
}

export const INTEGER: ColumnType = { kind: 'integer', bits: 64, signed: true };
export const FLOAT: ColumnType = { kind: 'float' };
export const BOOLEAN: ColumnType = { kind: 'boolean' };
export const TEXT: ColumnType = { kind: 'text' };

export const NANOSECONDS = {
  D: 86_400_000_000_000n,
  s: 1_000_000_000n,
  ms: 1_000_000n,
  us: 1000n,
  ns: 1n,
};

const KIND_NAMES: Record<ColumnType['kind'], string> = {
  integer: 'a number',
  float: 'a number',
  boolean: 'true or false',
  text: 'text',
  label: 'a label',
  time: 'a time',
  duration: 'a duration',
  mixed: 'a list or an object',
};

export function kindName({ type }: Term): string {
  return KIND_NAMES[type.kind];
}

export function constant(type: ColumnType, value: Datum): Term {
  return { type, at: () => value, isConstant: true };
}

/** A term whose operands are all constant is worked out once. */
export function derived(term: Term, operands: Term[]): Term {
  const isFixed = !term.isConstant && operands.every(({ isConstant }) => isConstant);
  return isFixed ? constant(term.type, term.at(0)) : term;
}

export function narrowed(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function isGap(value: Datum): boolean {
  return value === null || Number.isNaN(value);
}

export function isNumeric({ type: { kind } }: Term): boolean {
  return kind === 'integer' || kind === 'float' || kind === 'boolean';
}

export function isTextual({ type: { kind } }: Term): boolean {
  return kind === 'text' || kind === 'label' || kind === 'mixed';
}

export function requireKind(term: Term, fits: boolean, wanted: string, place: Place): Term {
  if (fits) return term;
  throw new QueryFault(`this is ${kindName(term)}, where ${wanted} is needed`, place);
}

/** Whether floats worked out from these have 32 bits. */
export function areSingle(terms: Term[]): boolean {
  const fits = ({ isSingle, isConstant, type }: Term): boolean =>
    Boolean(isSingle || isConstant) ||
    type.kind === 'boolean' ||
    (type.kind === 'integer' && type.bits <= 16);
  return terms.some(({ isSingle }) => isSingle) && terms.every(fits);
}

/** Its values as doubles, with NaN for a missing one. */
export function floats({ at, isConstant }: Term, isSingle = false): (row: number) => number {
  const read = (row: number): number => {
    const value = at(row);
    return typeof value === 'number' ? value : Number(value ?? NaN);
  };
  if (!isConstant) return read;

  const value = isSingle ? Math.fround(read(0)) : read(0);
  return () => value;
}
