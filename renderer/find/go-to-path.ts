import { displayName, normalPath } from '../../protocol/path';
import { prompt } from '../dialogs/dialogs';
import { ask } from '../engine/connection';
import { openObject } from '../tabs/navigation';
import { objectTab } from '../tabs/tabs';

export function goToPath(document: string): Promise<void> {
  return prompt({
    title: 'Go to path',
    label: 'Path in the file',
    initial: displayName(objectTab()?.path ?? '/'),
    action: 'Go',
    async submit(text) {
      const place = { document, path: normalPath(text) };
      await ask('describe', place);
      openObject(place);
    },
  });
}
