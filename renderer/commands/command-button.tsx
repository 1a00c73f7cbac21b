import type { LucideIcon } from 'lucide-react';

import type { ReactNode } from 'react';
import { commands, type CommandId } from '../../protocol/commands';
import { IconButton } from '../controls/icon-button';
import { host } from '../host/host';
import { useMenuState } from './install';
import { shortcutText } from './keys';
import { runCommand } from './run';

export function CommandButton({
  command,
  icon,
}: {
  command: CommandId;
  icon: LucideIcon;
}): ReactNode {
  const { enabled, checked } = useMenuState();
  const { label, checkable } = commands[command];
  const shortcut = shortcutText(command, host.isMac);

  return (
    <IconButton
      icon={icon}
      label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      disabled={!enabled.includes(command)}
      aria-pressed={checkable && checked.includes(command)}
      onClick={() => runCommand(command)}
    />
  );
}
