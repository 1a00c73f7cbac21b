import type { Edit } from '../../protocol/edit';
import { Fault } from '../../protocol/fault';
import { displayName } from '../../protocol/path';
import { prompt } from '../dialogs/dialogs';
import { applyEdit } from './apply-edit';

/** `what` follows "Rename" in the title. */
export function askNewName(
  document: string,
  what: string,
  name: string,
  editFor: (to: string) => Edit,
): Promise<void> {
  return prompt({
    title: `Rename ${displayName(what)}`,
    label: 'Name',
    initial: name,
    action: 'Rename',
    document,
    async submit(to) {
      if (to === '') throw new Fault('Give a name');
      if (to !== name) await applyEdit(document, editFor(to));
    },
  });
}
