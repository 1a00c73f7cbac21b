/** A filter as a pandas expression over `df`. */

import type { Table } from '../../tables/table';
import { findColumn, type Columns } from '../columns';
import { Compiler } from '../compile';
import type { Node } from '../parse';
import { spelledOut } from '../shorthands';
import type { Term } from '../term';
import { pythonConstant, pythonList } from './literals';

const METHODS = /^(isna|isnull|notna|notnull)$/;
const TEXT_TESTS = /^(contains|match|fullmatch|startswith|endswith)$/;
const TEXT_METHODS = /^(lower|upper|strip|len)$/;

export class Mask {
  private readonly compiler: Compiler;
  private readonly table: Table;

  /** `series` gives the Python for the column at a position. */
  constructor(
    private readonly columns: Columns,
    private readonly series: (position: number) => string,
  ) {
    this.compiler = new Compiler(columns);
    this.table = columns.table;
  }

  of(given: Node): string {
    const node = given.kind === 'call' ? spelledOut(given) : given;
    const term = this.compiler.term(node);
    if (term.isConstant)
      return term.type.kind === 'boolean'
        ? `np.full(len(df), ${pythonConstant(term)})`
        : pythonConstant(term);

    switch (node.kind) {
      case 'not':
        return `~${this.operand(node.operand)}`;
      case 'negate':
        return `-${this.operand(node.operand)}`;
      case 'and':
      case 'or':
        return node.operands
          .map((part) => this.operand(part))
          .join(node.kind === 'and' ? ' & ' : ' | ');
      case 'arithmetic':
        return `${this.operand(node.left)} ${node.op} ${this.operand(node.right)}`;
      case 'compare':
        return this.comparison(node);
      case 'call':
        return this.call(node);
      default: {
        const position = 'text' in node ? findColumn(this.table, node.text, node) : undefined;
        return position === undefined ? 'pd.RangeIndex(len(df))' : this.series(position);
      }
    }
  }

  private operand(node: Node): string {
    const python = this.of(node);
    const isTight =
      ['word', 'column', 'number', 'text'].includes(node.kind) ||
      (node.kind === 'call' && node.name !== 'between');
    return isTight ? python : `(${python})`;
  }

  private beside(other: Term | undefined, node: Node): string {
    const term = other ? this.compiler.beside(other, node) : this.compiler.term(node);
    return term.isConstant ? pythonConstant(term, other) : this.operand(node);
  }

  /** `undefined` for a bare word that is text. */
  private termOf(node: Node): Term | undefined {
    return node.kind === 'word' && !this.columns.find(node.text, node)
      ? undefined
      : this.compiler.term(node);
  }

  private comparison({ op, left, right }: Node & { kind: 'compare' }): string {
    const subject = this.termOf(left);
    if (right.kind !== 'list')
      return `${this.beside(this.termOf(right), left)} ${op} ${this.beside(subject, right)}`;

    const items = right.items.map((item) => this.beside(subject, item));
    const present = items.filter((item) => item !== 'None' && item !== 'np.nan');
    const [column, list] = [this.operand(left), pythonList(present)];
    const among = `${column}.isin(${subject?.isSingle ? `np.float32(${list})` : list})`;
    return `${op === '!=' ? '~' : ''}${present.length < items.length ? `(${among} | ${column}.isna())` : among}`;
  }

  private call({ name, args }: Node & { kind: 'call' }): string {
    const [subject = '', ...rest] = args.map((arg) => this.operand(arg));
    if (METHODS.test(name)) return `pd.${name}(${subject})`;
    if (TEXT_TESTS.test(name)) return `${subject}.str.${name}(${rest.join(', ')}, na=False)`;
    return TEXT_METHODS.test(name)
      ? `${subject}.str.${name}()`
      : `np.${name}(${[subject, ...rest].join(', ')})`;
  }
}
