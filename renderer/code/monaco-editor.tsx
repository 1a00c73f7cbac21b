/** Only `load-editor.ts` imports this, so that Monaco is loaded on first use. */

import 'monaco-editor/editor/browser/coreCommands';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/placeholderText/register';
import 'monaco-editor/features/wordOperations/register';
import './code.css';

import { editor, KeyCode, MarkerSeverity } from 'monaco-editor/editor';
import { useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';

import type { Fault } from '../../protocol/fault';
import { usePalette, type Palette } from '../grid/palette';
import { MONO } from '../theme/fonts';
import type { Assistant, Stretch } from './assistant';
import { codeEditors } from './focused-editor';
import { assistants, rangeOf } from './languages';

export interface CodeEditorProps {
  /** A filter has one line. */
  language: 'filter' | 'sql';
  label: string;
  placeholder?: string;
  value: string;
  /** Underlined, where it has a place. */
  mistake: Fault | undefined;
  assistant: Assistant;
  /** The editor takes the focus when it appears, and whenever this changes. */
  focusRequests?: number;
  /** Where the caret starts; else at the end. */
  caret?: () => Stretch | undefined;
  onChange: (text: string) => void;
  /** These two are for one line. */
  onEnter?: () => void;
  onEscape?: () => void;
}

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  // With a text area, the window's shortcuts and menus take it for the text box that it is.
  editContext: false,
  contextmenu: false,
  fixedOverflowWidgets: true,
  fontFamily: MONO,
  fontSize: 12,
  lineHeight: 18,
  minimap: { enabled: false },
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  renderLineHighlight: 'none',
  scrollBeyondLastLine: false,
  folding: false,
  lineNumbersMinChars: 3,
  padding: { top: 8 },
  tabSize: 2,
  wordBasedSuggestions: 'off',
  quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
  suggest: { matchOnWordStartOnly: true },
  // Enter after a whole word ends the line, though that word is still on offer.
  acceptSuggestionOnEnter: 'smart',
};

const ONE_LINE: typeof OPTIONS = {
  lineNumbers: 'off',
  lineDecorationsWidth: 0,
  padding: { top: 2 },
  scrollbar: { vertical: 'hidden', horizontal: 'hidden', useShadows: false },
  tabFocusMode: true,
  acceptSuggestionOnEnter: 'off',
};

function applyTheme({ dark, surface, value, blank, accent, special, error }: Palette): void {
  const rules = Object.entries({
    keyword: accent,
    'operator.sql': accent,
    predefined: special,
    'predefined.sql': special,
    'string.sql': dark ? '#ce9178' : '#a31515',
  });
  editor.defineTheme('h5desk', {
    base: dark ? 'vs-dark' : 'vs',
    inherit: true,
    rules: rules.map(([token, colour]) => ({ token, foreground: sixDigits(colour) })),
    colors: Object.fromEntries(
      Object.entries({
        'editor.background': surface,
        'editor.foreground': value,
        'editorLineNumber.foreground': blank,
        'editorError.foreground': error,
      }).map(([name, colour]) => [name, sixDigits(colour)]),
    ),
  });
  editor.setTheme('h5desk');
}

/** The bundler shortens `#ffffff`, and Monaco takes only the long form. */
function sixDigits(colour: string): string {
  return colour.trim().replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
}

export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { language, value, mistake, assistant, focusRequests } = props;
  const frame = useRef<HTMLDivElement>(null);
  const made = useRef<editor.IStandaloneCodeEditor>();
  const latest = useRef(props);
  const palette = usePalette();

  useLayoutEffect(() => void (latest.current = props));
  useLayoutEffect(() => applyTheme(palette), [palette]);

  useLayoutEffect(() => {
    if (!frame.current) return undefined;
    const { value, label: ariaLabel, placeholder, caret } = latest.current;
    const isOneLine = language === 'filter';
    const start = caret?.() ?? { at: value.length, end: value.length };
    const model = editor.createModel(value, language);
    const code = editor.create(frame.current, {
      ...OPTIONS,
      ...(isOneLine && ONE_LINE),
      model,
      ariaLabel,
      placeholder,
    });

    code.setSelection(rangeOf(model, start));
    code.onDidChangeModelContent(() =>
      latest.current.onChange(
        isOneLine ? model.getValue().replace(/\r?\n/g, ' ') : model.getValue(),
      ),
    );
    code.onKeyDown((event) => {
      const isOffering = frame.current?.querySelector('.suggest-widget.visible');
      const run = event.equals(KeyCode.Enter)
        ? latest.current.onEnter
        : event.equals(KeyCode.Escape) && !isOffering && latest.current.onEscape;
      if (!run) return;

      event.preventDefault();
      event.stopPropagation();
      code.trigger('key', 'hideSuggestWidget', null);
      run();
    });

    made.current = code;
    codeEditors.add(code);
    return () => {
      codeEditors.delete(code);
      code.dispose();
      model.dispose();
    };
  }, [language]);

  useLayoutEffect(() => made.current?.focus(), [focusRequests]);

  useLayoutEffect(() => {
    const model = made.current?.getModel();
    if (!model) return;
    assistants.set(model, assistant);
    if (model.getValue() === value) return;

    // As an edit, so that Undo brings back what was there.
    model.pushStackElement();
    model.pushEditOperations(null, [{ range: model.getFullModelRange(), text: value }], () => null);
    model.pushStackElement();
  });

  useEffect(() => {
    const model = made.current?.getModel();
    if (!model) return;

    // A mistake at the very end is shown on the last character.
    const places = mistake?.place
      ? [{ at: Math.min(mistake.place.at, model.getValueLength() - 1), end: mistake.place.end }]
      : [];
    const markers = places.map((place) => ({
      ...rangeOf(model, place),
      message: mistake?.message ?? '',
      severity: MarkerSeverity.Error,
    }));
    editor.setModelMarkers(model, 'h5desk', markers);
  }, [mistake]);

  return <div ref={frame} className="code-editor" />;
}
