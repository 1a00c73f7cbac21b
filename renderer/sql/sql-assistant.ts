import { displayName } from '../../protocol/path';
import type { Word } from '../../protocol/query-requests';
import { MAX_PAGE_ENTRIES } from '../../protocol/requests';
import { quotedName } from '../../protocol/sql-text';
import { tokenAt, tokensOf, type Assistant, type Suggestion, type Token } from '../code/assistant';
import { vocabulary } from '../code/vocabulary';
import { useDocuments } from '../documents/documents';
import { ask } from '../engine/connection';
import { kindText } from '../objects/entry-text';

const TOKEN = /"(?:[^"\n]|"")*"?|'(?:[^']|'')*'?|--.*|[\p{L}\p{N}_]+/gu;

function namesTable({ quote, text }: Token): boolean {
  return quote === '"' && /^\/|:\//.test(text);
}

/** What may follow `typed`, the start of a table's name. */
async function tablesAfter(own: string, typed: string): Promise<Suggestion[]> {
  const { documents } = useDocuments.getState();
  const [, others = '', file = '', folder = '/'] =
    /^(.* \+ )?([^/]*:)?(\/(?:.*\/)?)?/.exec(typed) ?? [];
  const document = file === '' ? own : documents.find(({ name }) => `${name}:` === file)?.id;
  if (document === undefined) return [];

  const page = { order: 'natural', storage: false, start: 0, count: MAX_PAGE_ENTRIES } as const;
  const { entries } = await ask('listGroup', { document, path: folder, ...page });
  const offer = (name: string, kind: Suggestion['kind'], detail: string): Suggestion => ({
    word: displayName(name),
    kind,
    detail,
    // The name of a group goes on, so it is left open.
    text: quotedName(others + name).slice(0, kind === 'group' ? -1 : undefined),
  });

  const members = entries
    .filter(({ kind }) => kind !== 'broken' && kind !== 'datatype')
    .map((entry) =>
      offer(
        file + folder + entry.name + (entry.kind === 'group' ? '/' : ''),
        entry.kind === 'group' ? 'group' : 'table',
        kindText(entry),
      ),
    );
  const files =
    file === '' && folder === '/' && documents.length > 1
      ? documents.map(({ name }) => offer(`${name}:/`, 'group', 'file'))
      : [];
  return [...members, ...files];
}

export function sqlAssistant(document: string): Assistant {
  const columnsOf = (table: string): Promise<Word[]> =>
    ask('sqlColumns', { document, table }).catch(() => []);

  /** The columns of the tables that the query names, and unless `inQuotes`, the words of SQL. */
  async function words(tokens: Token[], inQuotes: boolean): Promise<Suggestion[]> {
    const tables = new Set(tokens.filter(namesTable).map(({ text }) => text));
    const [known, ...lists] = await Promise.all([
      vocabulary(document, 'sql'),
      ...[...tables].map(columnsOf),
    ]);
    const keywords = new Set(
      known.filter(({ kind }) => kind === 'keyword').map(({ word }) => word),
    );

    const columns = [...new Map(lists.flat().map((column) => [column.word, column])).values()].map(
      (column) => {
        const isPlain =
          !inQuotes && /^[a-z_]\w*$/i.test(column.word) && !keywords.has(column.word.toUpperCase());
        return { ...column, text: isPlain ? column.word : quotedName(column.word) };
      },
    );
    return inQuotes ? columns : [...columns, ...known];
  }

  return {
    async suggest(source, offset) {
      const tokens = tokensOf(source, TOKEN);
      const token = tokenAt(tokens, offset);
      const { at, quote, text } = token;
      const isOpen = quote !== undefined && (token.end - at < 2 || source[token.end - 1] !== quote);
      const end = isOpen ? offset : token.end;
      if (quote === undefined ? /^\d/.test(text) : quote !== '"' || (!isOpen && offset === end))
        return { at, end, items: [] };

      const wantsTable = namesTable(token) || /\b(from|join)\s+$/i.test(source.slice(0, at));
      const items = wantsTable
        ? await tablesAfter(document, quote ? source.slice(at + 1, offset) : '')
        : await words(tokens, quote === '"');
      return { at, end, items };
    },

    async explain(source, offset) {
      const tokens = tokensOf(source, TOKEN);
      const token = tokenAt(tokens, offset + 1);
      const { at, end, quote = '"', text } = token;
      if (quote !== '"') return undefined;

      if (namesTable(token)) {
        const detail = (await columnsOf(text))
          .slice(0, 50)
          .map((column) => `${column.word} ${column.detail}`)
          .join(', ');
        return detail ? { at, end, item: { word: text, kind: 'table', detail } } : undefined;
      }
      const kind = /^\s*\(/.test(source.slice(end)) ? 'function' : 'column';
      const item = (await words(tokens, false)).find(
        (one) => one.kind === kind && one.word.toLowerCase() === text.toLowerCase(),
      );
      return item && { at, end, item };
    },
  };
}
