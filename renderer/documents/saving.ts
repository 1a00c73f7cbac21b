import { attempt, clearAlerts } from '../alerts/alerts';
import { choose } from '../dialogs/dialogs';
import { confirmDraft } from '../editing/draft';
import { editsEnded } from '../editing/running';
import { ask } from '../engine/connection';
import { host } from '../host/host';
import { runHostJob } from '../jobs/host-jobs';
import { runJob } from '../jobs/jobs';
import { findDocument } from './documents';
import { review } from './review';

const saves = new Map<string, Promise<unknown>>();

/**
 * Resolves to whether everything, the value being typed included, is now on disk. With `closing`,
 * the user may also give the edits up, which counts the same.
 */
export async function save(document: string, { closing = false } = {}): Promise<boolean> {
  if (!(await confirmDraft())) return false;
  await saves.get(document);
  await editsEnded(document);

  const state = findDocument(document);
  if (!state || state.unsaved === 0) return true;

  const decision = await review(state, closing ? 'close' : 'save');
  if (decision === undefined || decision === 'discard') return decision === 'discard';

  clearAlerts(document);
  const saving = attempt(document, async () => {
    await runJob(`Save ${state.name}`, (options) =>
      ask('save', { document, ...decision }, options),
    );
    return true;
  });
  saves.set(document, saving);
  const isSaved = await saving;
  if (saves.get(document) === saving) saves.delete(document);
  return isSaved ?? false;
}

export async function saveAs(document: string, url?: string): Promise<void> {
  if (!(await confirmDraft())) return;
  await editsEnded(document);

  const state = findDocument(document);
  if (!state || (state.unsaved > 0 && !(await review(state, 'saveAs')))) return;

  await attempt(document, async () => {
    const title = `Save ${state.name} under another name`;
    if (await runHostJob(document, title, host.saveAs({ document, url }))) clearAlerts(document);
  });
}

export async function reload(document: string): Promise<void> {
  if (!(await confirmDraft())) return;

  const state = findDocument(document);
  if (!state) return;

  const answer =
    state.unsaved === 0
      ? 'discard'
      : await choose({
          title: `Reload ${state.name}?`,
          message: 'The file has unsaved edits. Reloading reads it afresh and ends its History.',
          choices: { replay: 'Reload and redo my edits', discard: 'Reload and discard' },
        });
  if (!answer) return;

  clearAlerts(document);
  await attempt(document, () => ask('reload', { document, replay: answer === 'replay' }));
}

export async function revert(document: string): Promise<void> {
  const state = findDocument(document);
  if (!state) return;

  // Redo takes a revert back, unless the saved point has left History.
  if (state.history.saved === null) {
    const answer = await choose({
      title: `Revert ${state.name}?`,
      message: 'The unsaved edits will be lost, and Redo cannot bring them back.',
      choices: { revert: 'Revert' },
    });
    if (!answer) return;
  }
  await attempt(document, () => ask('revert', { document }));
}
