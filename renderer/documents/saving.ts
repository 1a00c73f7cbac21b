import type { Progress } from '../../protocol/messages';
import { attempt, clearAlerts } from '../alerts/alerts';
import { choose } from '../dialogs/dialogs';
import { confirmDraft } from '../editing/draft';
import { ask } from '../engine/connection';
import { host, resultOf } from '../host/host';
import { runJob, startJob, type JobHandle } from '../jobs/jobs';
import { findDocument } from './documents';

const saves = new Map<string, Promise<unknown>>();
const savesAs = new Map<string, JobHandle>();

/** Resolves to whether everything, the value being typed included, is now on disk. */
export async function save(document: string): Promise<boolean> {
  if (!(await confirmDraft())) return false;
  await saves.get(document);

  const state = findDocument(document);
  if (!state || state.unsaved === 0) return true;

  clearAlerts(document);
  const saving = attempt(document, async () => {
    await runJob(`Save ${state.name}`, (options) => ask('save', { document }, options));
    return true;
  });
  saves.set(document, saving);
  return (await saving) ?? false;
}

export async function saveAs(document: string): Promise<void> {
  if (!(await confirmDraft())) return;

  await attempt(document, async () => {
    try {
      if (await resultOf(host.saveAs({ document }))) clearAlerts(document);
      savesAs.get(document)?.end();
    } catch (error) {
      savesAs.get(document)?.end(error);
      throw error;
    } finally {
      savesAs.delete(document);
    }
  });
}

/** The first report shows that the user has picked a file, so the job starts with it. */
export function reportSaveAsProgress(document: string, progress: Progress): void {
  const title = `Save ${findDocument(document)?.name ?? 'the file'} under another name`;
  const job = savesAs.get(document) ?? startJob(title, () => void host.cancelSaveAs({ document }));

  savesAs.set(document, job);
  job.report(progress);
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
