import type { CommandId } from '../../protocol/commands';
import { attempt } from '../alerts/alerts';
import { runInCodeEditor } from '../code/focused-editor';
import { currentDocument } from '../documents/documents';
import { currentDraft } from '../editing/draft';
import { host, resultOf } from '../host/host';
import { handlers } from './handlers';

/** These mean something of their own in a text box, under the same name. */
const TEXT_COMMANDS: CommandId[] = ['undo', 'redo', 'copy', 'paste', 'selectAll'];

function isInTextBox(): boolean {
  const isTextBox =
    document.activeElement?.matches('textarea, input:not([type=range], [type=checkbox])') ?? false;
  return isTextBox && !currentDraft()?.confirming;
}

export function belongsToText(command: CommandId): boolean {
  if (isInTextBox()) return TEXT_COMMANDS.includes(command) || command === 'editCell';

  const isInGrid = document.activeElement?.matches('[role=grid]') ?? false;
  return command === 'copy' && !isInGrid && Boolean(window.getSelection()?.toString());
}

export function isBlocked(): boolean {
  return document.querySelector('dialog[open]') !== null;
}

export function runCommand(command: CommandId): void {
  void attempt(currentDocument()?.id, async () => {
    await handlers[command]()?.run();
  });
}

/** Nothing has replaced `execCommand` for reaching the undo stack of a text box. */
async function runInText(command: CommandId): Promise<void> {
  if (runInCodeEditor(command)) return;
  if (command !== 'paste') document.execCommand(command);
  else document.execCommand('insertText', false, await resultOf(host.readClipboard()));
}

export function runFromMenu(command: CommandId): void {
  if (belongsToText(command)) void attempt(undefined, () => runInText(command));
  else if (!isBlocked()) runCommand(command);
}
