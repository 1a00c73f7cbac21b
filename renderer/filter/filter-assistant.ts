import { nameText } from '../../protocol/filter-text';
import type { View } from '../../protocol/view';
import { tokenAt, tokensOf, type Assistant, type Suggestion } from '../code/assistant';
import { vocabulary } from '../code/vocabulary';
import { typeText } from '../grid/column-memory';
import { columnsOf } from '../grid/column-names';

const TOKEN = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`(?:[^`]|``)*`?|[\p{L}\p{N}_]+/gu;

export function filterAssistant(document: string, view: View): Assistant {
  async function words(inBackticks: boolean): Promise<Suggestion[]> {
    const columns = (await columnsOf(document, view)).map((column): Suggestion => {
      const text = nameText(column.name);
      return {
        word: column.name,
        kind: 'column',
        detail: typeText(column),
        text: inBackticks && text === column.name ? `\`${text}\`` : text,
      };
    });
    return inBackticks ? columns : [...columns, ...(await vocabulary(document, 'filter'))];
  }

  return {
    async suggest(source, offset) {
      const { at, end, quote, text } = tokenAt(tokensOf(source, TOKEN), offset);
      const isValue = quote === undefined ? /^\d/.test(text) : quote !== '`';
      // An opening backtick has no end yet, and takes in the rest of the line.
      const isOpen = quote !== undefined && (end - at < 2 || source[end - 1] !== quote);
      return { at, end: isOpen ? offset : end, items: isValue ? [] : await words(quote === '`') };
    },

    async explain(source, offset) {
      const { at, end, quote = '`', text } = tokenAt(tokensOf(source, TOKEN), offset + 1);
      const item =
        quote === '`'
          ? (await words(false)).find(({ word, kind }) => word === text && kind !== 'keyword')
          : undefined;
      return item && { at, end, item };
    },
  };
}
