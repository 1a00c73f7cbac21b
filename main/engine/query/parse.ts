/** The language of pandas' `where` and `query`. As there, `&` and `|` bind like `and` and `or`. */
import { QueryFault, tokenize, type Place, type Token } from './tokens';

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '//' | '%' | '**';

export type Node = Place &
  (
    | { kind: 'number' | 'text' | 'word' | 'column'; text: string }
    | { kind: 'list'; items: Node[] }
    | { kind: 'call'; name: string; args: Node[] }
    | { kind: 'not' | 'negate'; operand: Node }
    | { kind: 'and' | 'or'; operands: Node[] }
    | { kind: 'compare'; op: Comparison; left: Node; right: Node }
    | { kind: 'arithmetic'; op: Arithmetic; left: Node; right: Node }
  );

const MAX_DEPTH = 200;
const COMPARISONS = ['==', '=', '!=', '<', '<=', '>', '>=', 'in'];
const KEYWORDS = ['and', 'or', 'not', 'in'];

function over(first: Place, last: Place): Place {
  return { at: first.at, end: last.end };
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly last: Token,
  ) {}

  whole(): Node {
    const node = this.either();
    if (this.peek() !== this.last) throw this.unexpected('an operator');
    return node;
  }

  private peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.last;
  }

  private sees(texts: string[], ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return (kind === 'sign' || kind === 'word') && texts.includes(text);
  }

  private take(...texts: string[]): Token | undefined {
    return this.sees(texts) ? this.tokens[this.position++] : undefined;
  }

  private unexpected(wanted: string): QueryFault {
    const token = this.peek();
    return new QueryFault(
      `${wanted} should come ${token === this.last ? 'at the end' : `before ${token.text}`}`,
      token,
    );
  }

  private deeper(): void {
    if (++this.depth > MAX_DEPTH)
      throw new QueryFault(`this is nested more than ${MAX_DEPTH} levels deep`, this.peek());
  }

  private nested(parse: () => Node): Node {
    const { depth } = this;
    this.deeper();
    const node = parse();
    this.depth = depth;
    return node;
  }

  private joined(kind: 'and' | 'or', first: Node, rest: Node[]): Node {
    return rest.length === 0
      ? first
      : { kind, operands: [first, ...rest], ...over(first, rest.at(-1) ?? first) };
  }

  private either(): Node {
    const [first, rest] = [this.both(), [] as Node[]];
    while (this.take('|', 'or')) rest.push(this.both());
    return this.joined('or', first, rest);
  }

  private both(): Node {
    const [first, rest] = [this.negation(), [] as Node[]];
    while (this.take('&', 'and')) rest.push(this.negation());
    return this.joined('and', first, rest);
  }

  private negation(): Node {
    const not = this.take('not');
    if (!not) return this.comparison();
    const operand = this.nested(() => this.negation());
    return { kind: 'not', operand, ...over(not, operand) };
  }

  /** `a < b < c` is `a < b and b < c`. `in` is `==` with a list. */
  private comparison(): Node {
    const links: Node[] = [];
    let left = this.sum();

    for (;;) {
      const isNotIn = this.sees(['not']) && this.sees(['in'], 1) && this.take('not');
      const sign = this.take(...COMPARISONS);
      if (!sign) break;

      const operand = this.sum();
      const isLone = sign.text === 'in' && operand.kind !== 'list';
      const right: Node = isLone
        ? { ...over(operand, operand), kind: 'list', items: [operand] }
        : operand;
      const op = isNotIn
        ? '!='
        : sign.text === '=' || sign.text === 'in'
          ? '=='
          : (sign.text as Comparison);
      links.push({ kind: 'compare', op, left, right, ...over(left, right) });
      left = right;
    }

    const [first = left, ...rest] = links;
    return this.joined('and', first, rest);
  }

  private leftToRight(signs: Arithmetic[], operand: () => Node): Node {
    return this.nested(() => {
      let left = operand();
      for (let sign = this.take(...signs); sign; sign = this.take(...signs)) {
        this.deeper();
        const right = operand();
        left = {
          kind: 'arithmetic',
          op: sign.text as Arithmetic,
          left,
          right,
          ...over(left, right),
        };
      }
      return left;
    });
  }

  private sum(): Node {
    return this.leftToRight(['+', '-'], () =>
      this.leftToRight(['*', '/', '//', '%'], () => this.signed()),
    );
  }

  private signed(): Node {
    const sign = this.take('-', '+', '~');
    if (!sign) return this.power();

    const operand = this.nested(() => this.signed());
    if (sign.text === '+') return operand;
    return { kind: sign.text === '-' ? 'negate' : 'not', operand, ...over(sign, operand) };
  }

  private power(): Node {
    let left = this.atom();
    while (this.take('.')) {
      this.deeper();
      const method = this.peek();
      if (method.kind !== 'word' || !this.sees(['('], 1))
        throw this.unexpected('a method such as isna()');
      this.position++;
      left = this.call(method, left);
    }

    if (!this.take('**')) return left;
    const right = this.nested(() => this.signed());
    return { kind: 'arithmetic', op: '**', left, right, ...over(left, right) };
  }

  private items(closing: string): { items: Node[]; close: Token; hasComma: boolean } {
    const items: Node[] = [];
    for (let hasComma = false; ; hasComma = true) {
      if (!this.sees([closing])) items.push(this.either());
      const close = this.take(closing);
      if (close) return { items, close, hasComma };
      if (!this.take(',')) throw this.unexpected(closing);
    }
  }

  /** `a.str.contains(x)` is `contains(a, x)`, and `np.sqrt(x)` is `sqrt(x)`. */
  private call(word: Token, receiver?: Node): Node {
    const parts = word.text.split('.');
    const name = parts.pop() ?? '';
    const owner = parts.join('.').replace(/(^|\.)str$|^(np|pd|numpy|pandas|math)$/, '');
    const first: Node | undefined =
      owner === ''
        ? receiver
        : { kind: 'column', text: owner, at: word.at, end: word.at + owner.length };

    this.take('(');
    const { items, close } = this.items(')');
    return {
      kind: 'call',
      name,
      args: first ? [first, ...items] : items,
      ...over(first ?? word, close),
    };
  }

  private atom(): Node {
    const token = this.peek();
    if (this.take('[', '(')) {
      const { items, close, hasComma } = this.items(token.text === '[' ? ']' : ')');
      const [only] = items;
      return only && token.text === '(' && !hasComma
        ? only
        : { kind: 'list', items, ...over(token, close) };
    }

    const { kind, text } = token;
    if (kind === 'sign' || kind === 'end' || this.sees(KEYWORDS)) throw this.unexpected('a value');
    this.position++;
    return kind === 'word' && this.sees(['(']) ? this.call(token) : { ...token, kind, text };
  }
}

function partsOf(node: Node): Node[] {
  if ('left' in node) return [node.left, node.right];
  if ('operand' in node) return [node.operand];
  return 'operands' in node
    ? node.operands
    : 'args' in node
      ? node.args
      : 'items' in node
        ? node.items
        : [];
}

/** The words that may be the names of columns. */
export function namesIn(node: Node): string[] {
  return node.kind === 'word' || node.kind === 'column'
    ? [node.text]
    : partsOf(node).flatMap(namesIn);
}

export function parse(source: string): Node {
  const last: Token = { kind: 'end', text: '', at: source.length, end: source.length };
  return new Parser(tokenize(source), last).whole();
}
