import type { ColumnType } from '../../../protocol/column';
import { divide } from '../../../protocol/time';
import { finestUnit } from './literals';
import type { Arithmetic } from './parse';
import {
  areSingle,
  derived,
  FLOAT,
  floats,
  INTEGER,
  isGap,
  isNumeric,
  kindName,
  NANOSECONDS,
  narrowed,
  TEXT,
  type Datum,
  type Term,
} from './term';
import { QueryFault, type Place } from './tokens';

/** Past this, a power of any integer but 0 and ±1 fits no column. */
const MAX_EXPONENT = 1024n;

/** As in Python, the rest has the sign of the divisor. */
function modulo(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

const ON_FLOATS: Record<Arithmetic, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => (b === 0 ? a / b : Math.round((a - modulo(a, b)) / b)),
  '%': modulo,
  '**': (a, b) => (a === 1 ? 1 : a ** b),
};

const ON_INTEGERS: Record<Exclude<Arithmetic, '/'>, (a: bigint, b: bigint) => bigint | null> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '//': (a, b) => (b === 0n ? null : divide(a, b)[0]),
  '%': (a, b) => (b === 0n ? null : divide(a, b)[1]),
  '**': (a, b) => (b < 0n || b > MAX_EXPONENT ? null : a ** b),
};

/** A missing operand gives a missing result. */
function combined(
  type: ColumnType,
  left: Term,
  right: Term,
  work: (a: NonNullable<Datum>, b: NonNullable<Datum>) => Datum,
): Term {
  const at = (row: number): Datum => {
    const [a, b] = [left.at(row), right.at(row)];
    return a === null || b === null || isGap(a) || isGap(b) ? null : work(a, b);
  };
  return { type, at };
}

/** Integers never wrap or round. */
function onIntegers(op: Exclude<Arithmetic, '/'>, left: Term, right: Term): Term {
  return combined(INTEGER, left, right, (a, b) => {
    const quick =
      typeof a === 'number' && typeof b === 'number' && op !== '**' ? ON_FLOATS[op](a, b) : NaN;
    if (Number.isSafeInteger(quick)) return quick + 0;

    const exact = ON_INTEGERS[op](BigInt(a), BigInt(b));
    return exact === null ? null : narrowed(exact);
  });
}

function onFloats(op: Arithmetic, left: Term, right: Term): Term {
  const isSingle = areSingle([left, right]);
  const [a, b, work] = [floats(left, isSingle), floats(right, isSingle), ON_FLOATS[op]];
  const at = isSingle
    ? (row: number) => Math.fround(work(a(row), b(row)))
    : (row: number) => work(a(row), b(row));
  return { type: FLOAT, at, isSingle };
}

function scaledDuration(duration: Term, op: '*' | '/', factor: Term): Term {
  const unit = finestUnit(duration.type);
  return combined({ kind: 'duration', unit }, duration, factor, (length, by) => {
    const count = BigInt(length) / NANOSECONDS[unit];
    if (op === '*' && factor.type.kind !== 'float') return BigInt(length) * BigInt(by);

    const result = Math.trunc(ON_FLOATS[op](Number(count), Number(by)));
    return Number.isFinite(result) ? BigInt(result) * NANOSECONDS[unit] : null;
  });
}

function onTimes(op: Arithmetic, left: Term, right: Term): Term | undefined {
  const unit = finestUnit(left.type, right.type);
  const exact = (type: ColumnType, sign: '+' | '-'): Term =>
    combined(type, left, right, (a, b) => ON_INTEGERS[sign](BigInt(a), BigInt(b)));
  const [one, other] = [left.type, right.type];

  if (op === '+' || op === '-') {
    if (one.kind === 'duration' && other.kind === 'duration')
      return exact({ kind: 'duration', unit }, op);
    if (one.kind === 'time' && other.kind === 'duration') return exact({ ...one, unit }, op);
    if (one.kind === 'duration' && other.kind === 'time' && op === '+')
      return exact({ ...other, unit }, op);

    const areAlike = one.kind === 'time' && other.kind === 'time' && !one.zone === !other.zone;
    return areAlike && op === '-' ? exact({ kind: 'duration', unit }, op) : undefined;
  }

  if (one.kind === 'duration' && other.kind === 'duration' && op === '/')
    return onFloats(op, left, right);
  if (one.kind === 'duration' && isNumeric(right) && (op === '*' || op === '/'))
    return scaledDuration(left, op, right);
  return isNumeric(left) && other.kind === 'duration' && op === '*'
    ? scaledDuration(right, op, left)
    : undefined;
}

function termFor(op: Arithmetic, left: Term, right: Term): Term | undefined {
  if (isNumeric(left) && isNumeric(right)) {
    const isFraction = op === '**' && right.isConstant && Number(right.at(0)) < 0;
    const isFloat =
      op === '/' || isFraction || left.type.kind === 'float' || right.type.kind === 'float';
    return isFloat ? onFloats(op, left, right) : onIntegers(op, left, right);
  }

  const areText = [left, right].every(({ type }) => type.kind === 'text' || type.kind === 'label');
  return areText && op === '+'
    ? combined(TEXT, left, right, (a, b) => String(a) + String(b))
    : onTimes(op, left, right);
}

export function arithmetic(op: Arithmetic, left: Term, right: Term, place: Place): Term {
  const term = termFor(op, left, right);
  if (term) return derived(term, [left, right]);
  throw new QueryFault(`${op} does not work on ${kindName(left)} and ${kindName(right)}`, place);
}
