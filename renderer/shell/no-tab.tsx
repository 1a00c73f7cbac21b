import type { ReactNode } from 'react';
import { commands } from '../../protocol/commands';
import { shortcutText } from '../commands/keys';
import { runCommand } from '../commands/run';
import { host } from '../host/host';

const SUGGESTIONS = ['palette', 'find', 'goToPath', 'newQuery', 'open', 'closeFile'] as const;

export function NoTab(): ReactNode {
  return (
    <div className="no-tab">
      <p>Choose an object in the tree.</p>
      {SUGGESTIONS.map((command) => (
        <button key={command} type="button" className="link" onClick={() => runCommand(command)}>
          {commands[command].label}
          <kbd aria-hidden>{shortcutText(command, host.isMac)}</kbd>
        </button>
      ))}
    </div>
  );
}
