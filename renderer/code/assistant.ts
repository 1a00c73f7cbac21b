import type { Word } from '../../protocol/query-requests';

export interface Stretch {
  at: number;
  end: number;
}

export interface Suggestion extends Omit<Word, 'kind'> {
  kind: Word['kind'] | 'table' | 'group';
  /** What is typed for it, where that is not its word. */
  text?: string;
}

/** What an editor knows of its language. Places count characters of `text`. */
export interface Assistant {
  suggest(text: string, offset: number): Promise<Stretch & { items: Suggestion[] }>;
  explain(text: string, offset: number): Promise<(Stretch & { item: Suggestion }) | undefined>;
}

export interface Token extends Stretch {
  /** Without its quotes. */
  text: string;
  /** The sign that it opens with, unless it is a word. */
  quote?: string;
}

/** The words and the quoted stretches, of which the last may lack its end. */
export function tokensOf(text: string, pattern: RegExp): Token[] {
  return [...text.matchAll(pattern)].map(({ 0: whole, index: at }) => {
    const [end, [quote = '']] = [at + whole.length, whole];
    if (/[\p{L}\p{N}_]/u.test(quote)) return { at, end, text: whole };
    return {
      at,
      end,
      quote,
      text: whole
        .slice(1, whole.length > 1 && whole.endsWith(quote) ? -1 : undefined)
        .replaceAll(quote + quote, quote),
    };
  });
}

/** The token that the caret is in or behind, or else an empty word. */
export function tokenAt(tokens: Token[], offset: number): Token {
  return (
    tokens.find(({ at, end }) => at < offset && offset <= end) ?? {
      at: offset,
      end: offset,
      text: '',
    }
  );
}
