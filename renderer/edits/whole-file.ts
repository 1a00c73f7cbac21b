import { choose } from '../dialogs/dialogs';
import { findDocument } from '../documents/documents';
import { whileEditing } from '../editing/running';
import { host } from '../host/host';
import { runHostJob } from '../jobs/host-jobs';
import { applyEdit } from './apply-edit';

export function runScript(document: string): Promise<boolean> {
  const title = `Run a script on ${findDocument(document)?.name ?? 'the file'}`;
  return whileEditing(document, runHostJob(document, title, host.runScript({ document })));
}

export async function clearWriterMark(document: string): Promise<void> {
  const answer = await choose({
    title: 'Clear the “open for writing” mark?',
    message:
      'Do this only if the program that wrote the file has ended. Saving while it still writes would damage the file. The mark stays on disk until you save.',
    choices: { clear: 'Clear the Mark' },
  });
  if (answer) await applyEdit(document, { op: 'clearWriterMark' });
}
