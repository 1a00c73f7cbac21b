/** The two languages, as Monaco knows them. */

import { editor, languages, Range } from 'monaco-editor/editor';
import 'monaco-editor/languages/definitions/sql/register';

import type { Assistant, Stretch, Suggestion } from './assistant';

export const assistants = new WeakMap<editor.ITextModel, Assistant>();

const { CompletionItemKind: Kind } = languages;
/** In the order in which they are offered. */
const KINDS: [Suggestion['kind'], languages.CompletionItemKind][] = [
  ['column', Kind.Field],
  ['table', Kind.Struct],
  ['group', Kind.Folder],
  ['keyword', Kind.Keyword],
  ['function', Kind.Function],
];

export function rangeOf(model: editor.ITextModel, { at, end }: Stretch): Range {
  return Range.fromPositions(model.getPositionAt(at), model.getPositionAt(end));
}

/** A hover is Markdown, and names come from files. */
function plain(text: string): { value: string } {
  return { value: text.replace(/[!-/:-@[-`{-~]/g, '\\$&') };
}

function completionOf(
  { word, text = word, kind, detail, help }: Suggestion,
  range: Range,
  isQuoted: boolean,
): languages.CompletionItem {
  const rank = KINDS.findIndex(([name]) => name === kind);
  return {
    label: { label: word, description: detail },
    kind: KINDS[rank]?.[1] ?? Kind.Text,
    insertText: text,
    filterText: isQuoted ? text : word,
    sortText: `${rank}${word}`,
    documentation: help,
    range,
    command: kind === 'group' ? { id: 'editor.action.triggerSuggest', title: '' } : undefined,
  };
}

languages.register({ id: 'filter' });
languages.setMonarchTokensProvider('filter', {
  tokenizer: {
    root: [
      [/"([^"\\]|\\.)*"?|'([^'\\]|\\.)*'?/, 'string'],
      [/`[^`]*`?/, 'identifier'],
      [/(and|or|not|in|True|False|None)\b/, 'keyword'],
      [/[a-zA-Z_]\w*(?=\()/, 'predefined'],
      [/[a-zA-Z_]\w*/, 'identifier'],
      [/\d[\d_]*\.?\d*([eE][+-]?\d+)?/, 'number'],
    ],
  },
});

for (const language of ['filter', 'sql']) {
  languages.registerCompletionItemProvider(language, {
    triggerCharacters: language === 'sql' ? ['"', '/', '.'] : ['`'],
    async provideCompletionItems(model, position) {
      const [source, offset] = [model.getValue(), model.getOffsetAt(position)];
      const found = await assistants
        .get(model)
        ?.suggest(source, offset)
        .catch(() => undefined);
      if (!found || model.isDisposed()) return undefined;

      const range = rangeOf(model, found);
      const isQuoted = /^["`]/.test(model.getValueInRange(range));
      // Monaco would keep late offers for the next word, where none fits. Without any, it asks again.
      const typed = model.getValue().slice(offset, offset + model.getValueLength() - source.length);
      if (!isQuoted && /\W/.test(typed)) return undefined;

      return { suggestions: found.items.map((item) => completionOf(item, range, isQuoted)) };
    },
  });

  languages.registerHoverProvider(language, {
    async provideHover(model, position) {
      const found = await assistants
        .get(model)
        ?.explain(model.getValue(), model.getOffsetAt(position))
        .catch(() => undefined);
      if (!found || model.isDisposed()) return undefined;

      const { word, kind, detail, help } = found.item;
      const lines = [kind === 'function' ? detail : `${word}: ${detail}`, ...(help ? [help] : [])];
      return { range: rangeOf(model, found), contents: lines.map(plain) };
    },
  });
}
