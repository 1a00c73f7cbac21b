import { Fault } from '../../../protocol/fault';

/** A stretch of the source, from `at` up to `end`. */
export interface Place {
  at: number;
  end: number;
}

export interface Token extends Place {
  /** A `column` is a name in backticks. */
  kind: 'number' | 'text' | 'word' | 'column' | 'sign' | 'end';
  text: string;
}

/** A mistake in a filter or an expression, with its place. */
export class QueryFault extends Fault {
  constructor(reason: string, { at, end }: Place) {
    super(`${reason} (at character ${at + 1})`, { place: { at, end } });
  }
}

const MAX_LENGTH = 10_000_000;

/** A word may be a path into a compound, such as `pos.x` or `v[2]`. */
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?![\p{L}\p{N}_])/uy],
  ['word', /[\p{L}\p{N}_]+(?:\.[\p{L}_][\p{L}\p{N}_]*|\[\d+(?:,\d+)*\])*/uy],
  ['text', /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy],
  ['column', /`(?:[^`]|``)*`/y],
  ['sign', /\*\*|\/\/|[=!<>]=|[-+*/%<>=&|~(),[\].]/y],
];

const ESCAPES: Record<string, string> = {
  n: '\n',
  t: '\t',
  r: '\r',
  '\\': '\\',
  '"': '"',
  "'": "'",
};

function content(kind: Token['kind'], text: string): string {
  if (kind === 'column') return text.slice(1, -1).replaceAll('``', '`');
  if (kind === 'number') return text.replaceAll('_', '');
  return kind === 'text'
    ? text.slice(1, -1).replace(/\\(.)/gs, (all, letter: string) => ESCAPES[letter] ?? all)
    : text;
}

function tokenAt(source: string, at: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = at;
    const [text] = pattern.exec(source) ?? [];
    if (text !== undefined) return { kind, text: content(kind, text), at, end: at + text.length };
  }

  const character = source.charAt(at);
  const reason = '"\'`'.includes(character)
    ? `this ${character} is never closed`
    : `${character} has no meaning here`;
  throw new QueryFault(reason, { at, end: at + 1 });
}

export function tokenize(source: string): Token[] {
  if (source.length > MAX_LENGTH)
    throw new Fault(`an expression may have ${MAX_LENGTH} characters`);

  const tokens: Token[] = [];
  for (let at = 0; at < source.length;) {
    if (/\s/.test(source.charAt(at))) {
      at++;
    } else {
      const token = tokenAt(source, at);
      tokens.push(token);
      at = token.end;
    }
  }
  return tokens;
}
