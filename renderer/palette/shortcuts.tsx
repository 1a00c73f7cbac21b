import './palette.css';

import { commandIds, commands } from '../../protocol/commands';
import { shortcutText } from '../commands/keys';
import { showForm } from '../dialogs/dialogs';
import { host } from '../host/host';

/** The keys that are no commands. */
function otherKeys(): Record<string, [string, string][]> {
  const mod = host.isMac ? '⌘' : 'Ctrl+';
  return {
    'In the grid': [
      ['Move; select', 'Arrows; Shift+Arrows'],
      ['To an end', `${mod}Arrows`],
      ['Confirm a value; leave it', 'Enter; Escape'],
      ['Context menu', 'Shift+F10'],
    ],
    'In a plot': [
      ['Read values; in large steps', `Arrows; ${mod}Arrows`],
      ['Zoom; show all', '+ and -; 0'],
      ['Pan', 'Shift+Arrows'],
      ['Zoom into a box', `${mod}drag`],
      ['Go to the cell', 'Enter'],
      ['Step through frames; play', 'Page keys; Space'],
      ['Begin or end a profile or region', 'M'],
    ],
  };
}

export async function showShortcuts(): Promise<void> {
  const own = commandIds
    .filter((id) => commands[id].keys)
    .map((id): [string, string] => {
      const { label, within } = commands[id];
      return [
        label.replace('…', '') + (within ? ` (${within})` : ''),
        shortcutText(id, host.isMac),
      ];
    });

  await showForm({
    title: 'Keyboard shortcuts',
    content: (
      <div className="shortcuts" tabIndex={0} role="group" aria-label="Shortcuts">
        <div>
          {Object.entries({ Commands: own, ...otherKeys() }).map(([heading, entries]) => (
            <section key={heading}>
              <h3 className="heading">{heading}</h3>
              <dl>
                {entries.map(([what, keys]) => (
                  <div key={what}>
                    <dt>{what}</dt>
                    <dd>{keys}</dd>
                  </div>
                ))}
              </dl>
            </section>
          ))}
        </div>
      </div>
    ),
  });
}
