import { commandIds, commandKeys, commands, type CommandId } from '../../protocol/commands';

type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const MAC_SIGNS = new Map([
  ['Cmd', '⌘'],
  ['Ctrl', '⌃'],
  ['Alt', '⌥'],
  ['Shift', '⇧'],
]);

function keyName({ key, code }: Press): string {
  // With a layout that is not Latin, or with Option on a Mac, the place of the key counts.
  const isForeign = key.length === 1 && key > '~' && code.startsWith('Key');
  return (isForeign ? code.slice(3) : key.replace('Arrow', '')).toUpperCase();
}

function matches(accelerator: string, press: Press): boolean {
  const parts = accelerator.split('+');
  return (
    parts.at(-1)?.toUpperCase() === keyName(press) &&
    parts.includes('Ctrl') === press.ctrlKey &&
    parts.includes('Cmd') === press.metaKey &&
    parts.includes('Alt') === press.altKey &&
    parts.includes('Shift') === press.shiftKey
  );
}

/** A command for the element of role `focused` goes before one for the whole window. */
export function commandFor(
  press: Press,
  isMac: boolean,
  focused: string | null,
): CommandId | undefined {
  const found = commandIds.filter((id) =>
    commandKeys(id, isMac).some((keys) => matches(keys, press)),
  );
  return (
    found.find((id) => commands[id].within === focused) ?? found.find((id) => !commands[id].within)
  );
}

export function shortcutText(command: CommandId, isMac: boolean): string {
  const [keys = ''] = commandKeys(command, isMac);
  return isMac ? keys.replace(/(\w+)\+/g, (_, name: string) => MAC_SIGNS.get(name) ?? name) : keys;
}
