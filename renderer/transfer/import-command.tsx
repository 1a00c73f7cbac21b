import { Fault } from '../../protocol/fault';
import { childPath, normalPath } from '../../protocol/path';
import { counted } from '../../protocol/quantities';
import { showForm } from '../dialogs/dialogs';
import { currentDocument } from '../documents/documents';
import { confirmDraft } from '../editing/draft';
import { refuseEditing } from '../editing/refusal';
import { applyEdit } from '../edits/apply-edit';
import { ask } from '../engine/connection';
import { host, resultOf } from '../host/host';
import { openObject } from '../tabs/navigation';
import { objectTab } from '../tabs/tabs';
import { splitFile } from '../text/file-name';
import { ImportFields } from './import-fields';
import { suited, type ImportDraft } from './import-draft';

/** Named after the file, in the plain group that is in front. */
async function usualPath(document: string, source: string): Promise<string> {
  const tab = objectTab();
  const shown =
    tab?.document === document
      ? await ask('describe', { document, path: tab.path }).catch(() => undefined)
      : undefined;
  const name =
    splitFile(source)
      .name.replace(/(\.\w+)?(\.gz)?$/i, '')
      .replace(/[^\p{L}\p{N}]+/gu, '_') || 'data';
  return childPath(tab && shown?.kind === 'group' ? tab.path : '/', name);
}

/** With no file open, it asks for a new one first. After a failure, the dialog comes back as it was. */
export async function importFiles(picked: string[]): Promise<void> {
  const sources = picked.toSorted(new Intl.Collator('en', { numeric: true }).compare);
  const [first] = sources;
  if (first === undefined || !(await confirmDraft())) return;
  if (!currentDocument()) await resultOf(host.newFile({ beside: first }));

  const document = currentDocument()?.id;
  if (document === undefined || refuseEditing(document)) return;

  let draft: ImportDraft = { path: await usualPath(document, first), options: {} };
  for (let failure: string | undefined; ;) {
    const outcome = await showForm({
      title: `Import ${sources.length === 1 ? splitFile(first).name : counted(sources.length, 'file')}`,
      action: 'Import',
      content: (
        <ImportFields
          document={document}
          sources={sources}
          initial={draft}
          failure={failure}
          onChange={(next) => (draft = next)}
        />
      ),
    });
    if (!outcome) return;

    try {
      const path = normalPath(draft.path);
      await applyEdit(document, { op: 'import', path, sources, ...suited(draft.options) });
      return openObject({ document, path }, { keep: true });
    } catch (error) {
      const fault = Fault.from(error);
      if (fault.code === 'cancelled' || fault.code === 'engineStopped') throw fault;
      failure = fault.message;
    }
  }
}
