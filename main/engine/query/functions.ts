import { setFlagsFromString } from 'node:v8';

import { Fault } from '../../../protocol/fault';
import { arithmetic } from './arithmetic';
import { durationLiteral, finestUnit, hasOffset, timeLiteral, unitFor } from './literals';
import { periodLiteral } from './periods';
import {
  areSingle,
  BOOLEAN,
  constant,
  FLOAT,
  floats,
  INTEGER,
  isGap,
  isNumeric,
  isTextual,
  kindName,
  TEXT,
  type Datum,
  type Term,
} from './term';
import type { Place } from './tokens';

export interface Builtin {
  /** How many arguments it takes, at least and at most. */
  arity: [number, number];
  /** Throws a fault with the reason where they do not suit it. */
  build(args: [Term, ...Term[]], place: Place): Term;
}

function need(term: Term, fits: boolean, wanted: string): void {
  if (!fits) throw new Fault(`it needs ${wanted}, not ${kindName(term)}`);
}

function onFloats(work: (a: number, b: number) => number, least = 1, most = least): Builtin {
  return {
    arity: [least, most],
    build(args) {
      for (const term of args) need(term, isNumeric(term), 'numbers');
      const isSingle = areSingle(args);
      const [a, b] = [floats(args[0], isSingle), floats(args[1] ?? constant(INTEGER, 0), isSingle)];
      const at = (row: number): number => work(a(row), b(row));
      return { type: FLOAT, at: isSingle ? (row) => Math.fround(at(row)) : at, isSingle };
    },
  };
}

/** An integer is its own result, and stays exact. */
function rounding(work: (a: number, b: number) => number, most = 1): Builtin {
  const builtin = onFloats(work, 1, most);
  return {
    ...builtin,
    build: (args, place) =>
      args.length === 1 && args[0].type.kind === 'integer' ? args[0] : builtin.build(args, place),
  };
}

function roundHalfToEven(value: number, digits: number): number {
  const scaled = value * 10 ** digits;
  const nearest = Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  return nearest / 10 ** digits;
}

function constantText(term: Term | undefined): string {
  const value = term?.isConstant ? term.at(0) : undefined;
  if (typeof value !== 'string' && typeof value !== 'number')
    throw new Fault('it needs text in quotes');
  return String(value);
}

function onText(
  type: Term['type'],
  prepare: (given: string) => (text: string) => Datum,
  count = 1,
): Builtin {
  return {
    arity: [count, count],
    build([term, given]) {
      need(term, isTextual(term), 'text');
      const work = prepare(count > 1 ? constantText(given) : '');
      const at = (row: number): Datum => {
        const value = term.at(row);
        return typeof value === 'string' ? work(value) : type === BOOLEAN ? false : null;
      };
      return { type, at };
    },
  };
}

// A pattern that backtracks without end would hold the engine's thread, where Cancel is heard.
setFlagsFromString('--enable-experimental-regexp-engine-on-excessive-backtracks');

/** As in Python, `(?i)` in front ignores case. */
function matcher(before: string, after = ''): (pattern: string) => (text: string) => boolean {
  return (pattern) => {
    try {
      const { source } = new RegExp(pattern.replace(/^\(\?i\)/, ''));
      const expression = new RegExp(
        `${before}(?:${source})${after}`,
        pattern.startsWith('(?i)') ? 'i' : '',
      );
      return (text) => expression.test(text);
    } catch {
      throw new Fault(`"${pattern}" is not a regular expression`);
    }
  };
}

function gaps(wanted: boolean): Builtin {
  return {
    arity: [1, 1],
    build: ([term]) => ({
      type: BOOLEAN,
      at: (row) => isGap(term.at(row)) === wanted,
      edges: term.isColumn ? { values: [], isOrder: false } : undefined,
    }),
  };
}

function choice([condition, yes = condition, no = condition]: [Term, ...Term[]]): Term {
  need(condition, condition.type.kind === 'boolean', 'a condition first');
  const given = [yes, no].filter((term) => !(term.isConstant && term.at(0) === null));
  const [first = yes, second = first] = given;

  const isSingle = areSingle(given);
  const at = (row: number): Datum => (condition.at(row) ? yes : no).at(row);
  if (first.type.kind === second.type.kind) {
    const { type } = first;
    return {
      type: 'unit' in type ? { ...type, unit: finestUnit(type, second.type) } : type,
      at,
      isSingle,
    };
  }
  if (given.every(isTextual)) return { type: TEXT, at };

  need(second, given.every(isNumeric), kindName(first));
  return { type: FLOAT, at: floats({ type: FLOAT, at }), isSingle };
}

const MATHS = [
  'sqrt',
  'exp',
  'expm1',
  'log',
  'log2',
  'log10',
  'log1p',
  'sin',
  'cos',
  'tan',
  'sinh',
  'cosh',
  'tanh',
] as const;
const INVERSES = ['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'] as const;

export const FUNCTIONS = new Map<string, Builtin>([
  ...MATHS.map((name): [string, Builtin] => [name, onFloats((a) => Math[name](a))]),
  ...INVERSES.map((name): [string, Builtin] => [
    `arc${name}`,
    onFloats((a) => Math[`a${name}`](a)),
  ]),
  ['arctan2', onFloats(Math.atan2, 2)],
  ['floor', rounding((a) => Math.floor(a))],
  ['ceil', rounding((a) => Math.ceil(a))],
  ['round', rounding(roundHalfToEven, 2)],
  [
    'abs',
    {
      arity: [1, 1],
      build([term], place) {
        const negated = arithmetic('*', term, constant(INTEGER, -1), place);
        return {
          ...negated,
          at: (row) =>
            (Number(term.at(row)) < 0 || Object.is(term.at(row), -0) ? negated : term).at(row),
        };
      },
    },
  ],
  ['where', { arity: [3, 3], build: choice }],
  ['isna', gaps(true)],
  ['isnull', gaps(true)],
  ['notna', gaps(false)],
  ['notnull', gaps(false)],
  ['contains', onText(BOOLEAN, matcher(''), 2)],
  ['match', onText(BOOLEAN, matcher('^'), 2)],
  ['fullmatch', onText(BOOLEAN, matcher('^', '$'), 2)],
  ['startswith', onText(BOOLEAN, (start) => (text) => text.startsWith(start), 2)],
  ['endswith', onText(BOOLEAN, (end) => (text) => text.endsWith(end), 2)],
  ['lower', onText(TEXT, () => (text) => text.toLowerCase())],
  ['upper', onText(TEXT, () => (text) => text.toUpperCase())],
  ['strip', onText(TEXT, () => (text) => text.trim())],
  ['len', onText(INTEGER, () => (text) => [...text].length)],
  [
    'Timestamp',
    {
      arity: [1, 1],
      build([given]) {
        const text = constantText(given);
        const zone = hasOffset(text) ? 'UTC' : undefined;
        const count = timeLiteral(text, zone);
        return constant({ kind: 'time', unit: unitFor(count), zone }, count);
      },
    },
  ],
  [
    'Period',
    {
      arity: [1, 2],
      build([given, frequency]) {
        const { label, periods } = periodLiteral(
          constantText(given),
          frequency && constantText(frequency),
        );
        return { ...constant({ kind: 'label' }, label), periods };
      },
    },
  ],
  [
    'Timedelta',
    {
      arity: [1, 1],
      build([given]) {
        const count = durationLiteral(constantText(given));
        return constant({ kind: 'duration', unit: unitFor(count) }, count);
      },
    },
  ],
]);
