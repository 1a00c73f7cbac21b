import type { Node } from './parse';
import { QueryFault } from './tokens';

type Call = Node & { kind: 'call' };

const TEXT_TESTS = ['contains', 'match', 'fullmatch', 'startswith', 'endswith'];

/** The keyword arguments of pandas that a function takes. To the parser they are comparisons. */
function keywordOf(call: Call, arg: Node): [name: string, value: Node] | undefined {
  if (arg.kind !== 'compare' || arg.op !== '==' || arg.left.kind !== 'word') return undefined;

  const known =
    call.name === 'Period'
      ? ['freq']
      : TEXT_TESTS.includes(call.name)
        ? ['case', 'regex', 'na']
        : [];
  return known.includes(arg.left.text) ? [arg.left.text, arg.right] : undefined;
}

function withoutKeywords(call: Call): Call {
  const keywords = new Map(
    call.args.map((arg) => keywordOf(call, arg)).filter((pair) => pair !== undefined),
  );
  const args = call.args.filter((arg) => !keywordOf(call, arg));
  const frequency = keywords.get('freq');
  if (frequency) return { ...call, args: [...args, frequency] };

  const isOff = (name: string, usual: boolean): boolean => {
    const value = keywords.get(name);
    if (!value) return !usual;
    if (value.kind === 'word' && /^(true|false)$/i.test(value.text)) return /^f/i.test(value.text);
    throw new QueryFault('True or False should come here', value);
  };
  const [subject, pattern] = args;
  if (keywords.size === 0 || !subject || pattern?.kind !== 'text') return { ...call, args };

  const [ignoresCase, isLiteral] = [isOff('case', true), isOff('regex', true)];
  if (!isOff('na', false))
    throw new QueryFault('a missing value never matches; add "or isna(…)" to take it', call);
  if (call.name.endsWith('swith') && (ignoresCase || isLiteral)) {
    throw new QueryFault(`${call.name} takes neither case nor regex`, call);
  }

  const text = isLiteral ? pattern.text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : pattern.text;
  return { ...call, args: args.with(1, { ...pattern, text: ignoresCase ? `(?i)${text}` : text }) };
}

/** A call in the plainest words that mean the same. */
export function spelledOut(call: Call): Node {
  const { name, args, at, end } = call;
  const [left, first, second] = args;

  if (name === 'isin' && left && first?.kind === 'list' && args.length === 2) {
    return { kind: 'compare', op: '==', left, right: first, at, end };
  }
  if (name === 'between' && left && first && second && args.length === 3) {
    const operands: Node[] = [
      { kind: 'compare', op: '>=', left, right: first, at, end },
      { kind: 'compare', op: '<=', left, right: second, at, end },
    ];
    return { kind: 'and', operands, at, end };
  }
  if (name === 'isin' || name === 'between') {
    throw new QueryFault(`write this as x.${name}(${name === 'isin' ? '[1, 2]' : '1, 2'})`, call);
  }
  return withoutKeywords(call);
}
