import { isDeepStrictEqual } from 'node:util';

import type { Comparison } from './parse';
import {
  areSingle,
  BOOLEAN,
  constant,
  derived,
  floats,
  INTEGER,
  isGap,
  isNumeric,
  isTextual,
  kindName,
  type Datum,
  type Term,
} from './term';
import { QueryFault, type Place } from './tokens';

export type Present = NonNullable<Datum>;

/** JavaScript orders text by UTF-16 units, which differs from Python's order past U+D7FF. */
export function isBefore(a: Present, b: Present): boolean {
  if (typeof a !== 'string' || typeof b !== 'string') return a < b;
  return /[\uD800-\uDFFF]/.test(a + b) ? Buffer.compare(Buffer.from(a), Buffer.from(b)) < 0 : a < b;
}

/** Numbers of any kind are equal by their exact value. */
export function areEqual(a: Present, b: Present): boolean {
  return typeof a === 'string' || typeof b === 'string' ? a === b : a <= b && a >= b;
}

const TESTS: Record<Comparison, (a: Present, b: Present) => boolean> = {
  '==': areEqual,
  '!=': (a, b) => !areEqual(a, b),
  '<': isBefore,
  '>': (a, b) => isBefore(b, a),
  '<=': (a, b) => !isBefore(b, a),
  '>=': (a, b) => !isBefore(a, b),
};

function isNone(term: Term): boolean {
  return term.isConstant === true && term.at(0) === null;
}

function refusal(op: Comparison, left: Term, right: Term): string | undefined {
  const [one, other] = [left.type, right.type];
  const isOrder = op !== '==' && op !== '!=';
  if (isNone(left) || isNone(right) || (isNumeric(left) && isNumeric(right))) return undefined;

  if (one.kind === 'time' && other.kind === 'time') {
    return !one.zone === !other.zone
      ? undefined
      : 'a time with a zone cannot be compared with one without';
  }
  if (left.periods && right.periods && left.periods !== right.periods && isOrder) {
    return `periods of the frequencies ${left.periods} and ${right.periods} have no order`;
  }

  const isOpen = ({ type, periods }: Term): boolean =>
    type.kind === 'mixed' || (type.kind === 'label' && !periods);
  if (isOpen(left) || isOpen(right))
    return isOrder
      ? 'objects, and categories that have no order, can only be compared with ==, != and in'
      : undefined;

  const areAlike = one.kind === other.kind || (isTextual(left) && isTextual(right));
  return areAlike ? undefined : `${kindName(left)} cannot be compared with ${kindName(right)}`;
}

/** A float32 column equals the constant that it prints as. */
function asSeenBy(other: Term, term: Term): Term {
  const isRounded = term.isConstant && term.type.kind === 'float' && areSingle([other, term]);
  return isRounded ? constant(term.type, floats(term, true)(0)) : term;
}

function checked(op: Comparison, left: Term, right: Term, place: Place): void {
  const reason = refusal(op, left, right);
  if (reason) throw new QueryFault(reason, place);
}

/** A category, or a constant that must be one, as its place in their order. */
function ranked(term: Term, ranks: Map<Datum, number>, place: Place): Term {
  if (term.isConstant && !isGap(term.at(0)) && !ranks.has(term.at(0))) {
    throw new QueryFault(`${String(term.at(0))} is not one of the categories`, place);
  }
  if (!term.isConstant && !isDeepStrictEqual(term.ranks, ranks)) {
    throw new QueryFault('only categories with the same values and order can be compared', place);
  }
  return derived({ type: INTEGER, at: (row) => ranks.get(term.at(row)) ?? null }, [term]);
}

function edgesOf(terms: Term[], isOrder: boolean): Term['edges'] {
  const [varying, another] = terms.filter(({ isConstant }) => !isConstant);
  if (!varying?.isColumn || another) return undefined;
  return { values: terms.filter((term) => term !== varying).map(({ at }) => at(0)), isOrder };
}

/** As in pandas, a missing value is unequal to everything, and neither less nor greater. */
export function comparison(op: Comparison, left: Term, right: Term, place: Place): Term {
  const [ranks, isOrder] = [left.ranks ?? right.ranks, op !== '==' && op !== '!='];
  if (ranks && isOrder)
    return comparison(op, ranked(left, ranks, place), ranked(right, ranks, place), place);

  checked(op, left, right, place);
  if (left.periods && right.periods && left.periods !== right.periods)
    return constant(BOOLEAN, op === '!=');

  const [one, other, test] = [asSeenBy(right, left).at, asSeenBy(left, right).at, TESTS[op]];
  const at = (row: number): boolean => {
    const [a, b] = [one(row), other(row)];
    return a === null || b === null || isGap(a) || isGap(b) ? op === '!=' : test(a, b);
  };
  return derived({ type: BOOLEAN, at, edges: edgesOf([left, right], isOrder) }, [left, right]);
}

/** One key for all equal numbers, and one for all gaps. */
function keyOf(value: Datum): Datum {
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value))
    return BigInt(value);
  return isGap(value) ? null : value;
}

/** A list of constants takes the same time whatever its length. A gap in it matches gaps. */
export function membership(isIn: boolean, left: Term, items: [Term, Place][]): Term {
  for (const [item, place] of items) checked('==', left, item, place);

  const canMatch = ({ isConstant, periods = left.periods }: Term): boolean =>
    Boolean(isConstant) && periods === left.periods;
  const keys = new Set(
    items.filter(([item]) => canMatch(item)).map(([item]) => keyOf(asSeenBy(left, item).at(0))),
  );
  const others = items
    .filter(([item]) => !item.isConstant)
    .map(([item, place]) => comparison('==', left, item, place));
  const at = (row: number): boolean =>
    (keys.has(keyOf(left.at(row))) || others.some((test) => test.at(row))) === isIn;
  return { type: BOOLEAN, at, edges: edgesOf([left, ...items.map(([item]) => item)], false) };
}
