import type { FaultData } from '../../protocol/fault';
import { counted } from '../../protocol/quantities';
import { choose } from '../dialogs/dialogs';
import { reload, saveAs } from '../documents/saving';
import { cancelDraft } from '../editing/draft';
import { applyEdit } from '../edits/apply-edit';
import { ask } from '../engine/connection';
import { host, resultOf } from '../host/host';
import { splitFile } from '../text/file-name';
import { attempt } from './alerts';
import type { Remedy } from './message';

export function openLinkedFile(document: string, file: string, path?: string): void {
  cancelDraft();
  void attempt(document, () => resultOf(host.openLinked({ document, file, path })));
}

async function allowOutsideStorage(document: string, fault: FaultData): Promise<void> {
  const answer = await choose({
    title: 'Read data from outside the file’s folder?',
    message: `A file can name any other file on this computer as its storage${fault.file ? `; this one names ${fault.file}` : ''}. Allow it only if you trust where the file came from.`,
    choices: { allow: 'Allow' },
  });
  if (answer) await attempt(document, () => ask('allowOutsideStorage', { document }));
}

function widenRemedies(
  { path, column, width }: FaultData,
  document: string,
  retry?: () => unknown,
): Remedy[] {
  if (path === undefined || width === undefined) return [];

  const widen = async (): Promise<void> => {
    await applyEdit(document, { op: 'widenColumn', path, column, width });
    retry?.();
  };
  return [{ label: `Widen to ${counted(width, 'byte')}`, run: () => attempt(document, widen) }];
}

export function reloadRemedy(document: string): Remedy {
  return { label: 'Reload', run: () => reload(document) };
}

export function saveAsRemedy(document: string): Remedy {
  return { label: 'Save As…', run: () => saveAs(document) };
}

/** What the user can do about a fault. */
export function remedies(fault: FaultData, document: string, retry?: () => unknown): Remedy[] {
  const { code, file } = fault;
  switch (code) {
    case 'readOnlyFile':
      return [saveAsRemedy(document)];
    case 'changedOnDisk':
      return [reloadRemedy(document), saveAsRemedy(document)];
    case 'otherFile':
      if (file === undefined) return [];
      return [{ label: `Open ${splitFile(file).name}`, run: () => openLinkedFile(document, file) }];
    case 'outsideStorage':
      return [{ label: 'Allow…', run: () => allowOutsideStorage(document, fault) }];
    case 'tooLong':
      return widenRemedies(fault, document, retry);
    case 'interruptedSave':
    case 'failed':
    case 'cancelled':
    case 'notFound':
    case 'stale':
    case 'noRanges':
    case 'engineStopped':
      return [];
  }
}
