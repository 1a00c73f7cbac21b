import type { CommandId } from '../../protocol/commands';

/** Monaco keeps its own undo stack and selection, which the browser's commands do not reach. */
const ACTIONS: Partial<Record<CommandId, string>> = {
  undo: 'undo',
  redo: 'redo',
  selectAll: 'editor.action.selectAll',
};

export const codeEditors = new Set<{
  hasTextFocus(): boolean;
  trigger(source: string, action: string, payload: null): void;
}>();

/** Tells whether an editor took the command. */
export function runInCodeEditor(command: CommandId): boolean {
  const [action, editor] = [ACTIONS[command], [...codeEditors].find((one) => one.hasTextFocus())];
  if (action) editor?.trigger('menu', action, null);
  return action !== undefined && editor !== undefined;
}
