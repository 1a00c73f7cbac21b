import { Fault } from '../../../protocol/fault';
import { arithmetic } from './arithmetic';
import { suggestion, unknownColumn, type Columns } from './columns';
import { comparison, membership } from './comparison';
import { FUNCTIONS } from './functions';
import { durationLiteral, hasOffset, timeLiteral, unitFor } from './literals';
import type { Node } from './parse';
import { periodLiteral } from './periods';
import { spelledOut } from './shorthands';
import {
  BOOLEAN,
  constant,
  derived,
  FLOAT,
  INTEGER,
  isTextual,
  narrowed,
  requireKind,
  TEXT,
  type Term,
} from './term';
import { QueryFault, type Place } from './tokens';

const WORDS = new Map<string, Term>([
  ['true', constant(BOOLEAN, true)],
  ['false', constant(BOOLEAN, false)],
  ['nan', constant(FLOAT, NaN)],
  ['inf', constant(FLOAT, Infinity)],
  ...['none', 'null', 'nat'].map((word): [string, Term] => [
    word,
    constant({ kind: 'mixed' }, null),
  ]),
]);

function placed(place: Place, build: () => Term, prefix = ''): Term {
  try {
    return build();
  } catch (error) {
    throw error instanceof QueryFault
      ? error
      : new QueryFault(prefix + Fault.from(error).message, place);
  }
}

/** The text of a constant whose meaning depends on what it stands beside. */
function spelling(node: Node): string | undefined {
  const [only] =
    node.kind === 'call' && node.name === 'Timestamp' && node.args.length === 1
      ? node.args
      : [node];
  return only?.kind === 'text' || only?.kind === 'number' ? only.text : undefined;
}

/** Checks the types of a syntax tree, and turns it into a term. */
export class Compiler {
  constructor(private readonly columns: Columns) {}

  condition(node: Node): Term {
    const term = this.term(node);
    return requireKind(term, term.type.kind === 'boolean', 'a condition such as x > 0', node);
  }

  term(node: Node): Term {
    switch (node.kind) {
      case 'number':
        return /^\d+$/.test(node.text)
          ? constant(INTEGER, narrowed(BigInt(node.text)))
          : constant(FLOAT, Number(node.text));
      case 'text':
        return constant(TEXT, node.text);
      case 'word':
      case 'column': {
        const term = this.named(node);
        if (!term) throw unknownColumn(this.columns.table, node.text, node);
        return term;
      }
      case 'list':
        throw new QueryFault('a list can only follow ==, != or in', node);
      case 'call':
        return this.call(node);
      case 'negate':
        return arithmetic('*', this.term(node.operand), constant(INTEGER, -1), node);
      case 'not': {
        const operand = this.condition(node.operand);
        return derived({ type: BOOLEAN, at: (row) => !operand.at(row) }, [operand]);
      }
      case 'and':
      case 'or': {
        const terms = node.operands.map((operand) => this.condition(operand));
        const method = node.kind === 'and' ? 'every' : 'some';
        return derived(
          { type: BOOLEAN, at: (row) => terms[method]((term) => term.at(row)) },
          terms,
        );
      }
      case 'arithmetic':
        return arithmetic(node.op, this.term(node.left), this.term(node.right), node);
      case 'compare':
        return this.compare(node);
    }
  }

  private named(node: Node & { text: string }): Term | undefined {
    return (
      this.columns.find(node.text, node) ??
      (node.kind === 'word' ? WORDS.get(node.text.toLowerCase()) : undefined)
    );
  }

  private call(given: Node & { kind: 'call' }): Term {
    const node = spelledOut(given);
    if (node.kind !== 'call') return this.term(node);

    const { name } = node;
    const builtin = FUNCTIONS.get(name);
    if (!builtin)
      throw new QueryFault(
        `there is no function ${name}${suggestion(name, [...FUNCTIONS.keys()])}`,
        node,
      );

    const [least, most] = builtin.arity;
    const [first, ...rest] = node.args.map((arg) => this.term(arg));
    if (!first || node.args.length < least || node.args.length > most) {
      throw new QueryFault(
        `${name} takes ${least === most ? least : `${least} or ${most}`} ${most > 1 ? 'values' : 'value'}`,
        node,
      );
    }
    return placed(
      node,
      () => derived(builtin.build([first, ...rest], node), [first, ...rest]),
      `${name}: `,
    );
  }

  private compare({ op, left, right, ...place }: Node & { kind: 'compare' }): Term {
    if (right.kind === 'list' && (op === '==' || op === '!=')) {
      const subject = this.term(left);
      return membership(
        op === '==',
        subject,
        right.items.map((item) => [this.beside(subject, item), item]),
      );
    }

    const isBare =
      left.kind === 'word' && !this.named(left) && right.kind === 'word' && this.named(right);
    if (spelling(left) === undefined && !isBare) {
      const first = this.term(left);
      return comparison(op, first, this.beside(first, right), place);
    }
    const second = this.term(right);
    return comparison(op, this.beside(second, left), second, place);
  }

  /** Beside a time, `20121114` is a date. Beside text, a bare word that is no column is text. */
  beside(other: Term, node: Node): Term {
    const { type } = other;
    const text = spelling(node);
    if (node.kind === 'word' && isTextual(other))
      return this.named(node) ?? this.beside(other, { ...node, kind: 'text' });
    if (text === undefined) return this.term(node);

    return placed(node, () => {
      if (type.kind === 'time') {
        const zone = type.zone ?? (hasOffset(text) ? 'UTC' : undefined);
        const count = timeLiteral(text, zone);
        return constant({ kind: 'time', unit: unitFor(count), zone }, count);
      }
      if (type.kind === 'duration' && node.kind === 'text')
        return constant(type, durationLiteral(text));
      if (!other.periods) return this.term(node);
      return constant(TEXT, periodLiteral(text, other.periods).label);
    });
  }
}
