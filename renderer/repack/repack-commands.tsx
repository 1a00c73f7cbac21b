import type { DocumentState } from '../../protocol/document';
import { bytesText } from '../../protocol/quantities';
import type { RepackOptions, RepackReport } from '../../protocol/repack';
import { attempt, clearAlerts, useNews } from '../alerts/alerts';
import { Message } from '../alerts/message';
import { onDocument } from '../commands/handler';
import { showForm } from '../dialogs/dialogs';
import { findDocument } from '../documents/documents';
import { EditList } from '../documents/review';
import { confirmDraft } from '../editing/draft';
import { editsEnded, whileEditing } from '../editing/running';
import { ask } from '../engine/connection';
import { host } from '../host/host';
import { runHostJob } from '../jobs/host-jobs';
import { runJob } from '../jobs/jobs';
import { openObject } from '../tabs/navigation';
import { TOOLS } from '../tabs/tabs';
import { splitFile } from '../text/file-name';
import { ENDS_HISTORY, optionsIn, RepackFields } from './repack-fields';

const AS_IT_IS: RepackOptions = { storage: {}, exceptions: [], keepsIndexes: true, verifies: true };

function tell(what: string, { sizeBefore, sizeAfter, isVerified, warnings }: RepackReport): void {
  const checked = isVerified ? ' Every value was checked against the source.' : '';
  const text = `${what}: ${bytesText(sizeBefore)} → ${bytesText(sizeAfter)}.${checked}`;
  useNews.setState({ news: { text, warnings } });
}

async function settled(document: string): Promise<DocumentState | undefined> {
  if (!(await confirmDraft())) return undefined;
  await editsEnded(document);
  return findDocument(document);
}

async function compact(
  { id: document, name }: DocumentState,
  options: RepackOptions,
): Promise<void> {
  clearAlerts(document);
  await attempt(document, async () => {
    const job = runJob(`Repack ${name}`, (control) =>
      ask('compact', { document, options }, control),
    );
    tell(`Saved and repacked ${name}`, await whileEditing(document, job));
  });
}

async function saveAndCompact(document: string): Promise<void> {
  const state = await settled(document);
  if (!state) return;

  const { edits } = await ask('previewSave', { document });
  const outcome = await showForm({
    title: `Save and compact ${state.name}?`,
    action: 'Save and Compact',
    content: (
      <>
        {edits.length > 0 && <EditList edits={edits} />}
        <p>
          The file is written anew without its unused space, checked, and only then put in place of
          the old one.
        </p>
        <Message tone="warning" text={ENDS_HISTORY} />
      </>
    ),
  });
  if (outcome) await compact(state, AS_IT_IS);
}

async function repack(document: string): Promise<void> {
  const state = await settled(document);
  if (!state) return;

  let [options, isInPlace] = [AS_IT_IS, false];
  const outcome = await showForm({
    title: `Repack ${state.name}`,
    action: 'Repack',
    content: <RepackFields state={state} />,
    submit: (answers) =>
      ([options, isInPlace] = [optionsIn(answers), answers.text('target') === 'own']),
  });
  if (!outcome) return;
  if (isInPlace) return compact(state, options);

  await attempt(document, async () => {
    const report = await runHostJob(
      document,
      `Repack ${state.name}`,
      host.repackTo({ document, options }),
    );
    if (report) tell(`Wrote ${splitFile(report.file).name}`, report);
  });
}

export const repackCommands = {
  repack: onDocument(repack),
  saveAndCompact: onDocument(saveAndCompact, ({ readOnly }) => readOnly === null),
  diskUsage: onDocument((document) => openObject({ document, path: TOOLS.usage })),
};
