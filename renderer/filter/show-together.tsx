import { displayName } from '../../protocol/path';
import { showForm } from '../dialogs/dialogs';
import { TextField } from '../dialogs/fields';
import { tablesAlike } from '../edits/rows';
import { ask } from '../engine/connection';
import type { Sheet } from '../grid/sheet';
import { changeRows } from './apply-filter';

export async function showTogether(sheet: Sheet): Promise<void> {
  const { document, path } = sheet.tab;
  const initial = sheet.view.with ?? (await tablesAlike(sheet));

  await showForm({
    title: `Show ${displayName(path)} with other tables`,
    action: 'Show',
    document,
    content: (
      <>
        <p>
          Tables that share their rows show side by side, and a filter or a sort takes them as one.
        </p>
        <TextField
          name="others"
          label="The other tables, one path on each line"
          lines={5}
          initial={initial.join('\n')}
        />
      </>
    ),
    async submit(answers) {
      const others = answers
        .text('others')
        .split('\n')
        .filter((line) => line.trim() !== '');
      await ask('describeTable', {
        document,
        view: { ...sheet.view, selection: undefined, with: others },
      });
      await changeRows(sheet, { others });
    },
  });
}
