import { attempt } from '../alerts/alerts';
import { confirmDraft } from '../editing/draft';
import { host, resultOf } from '../host/host';
import { useDocuments } from './documents';
import { save } from './saving';

let closingWindow = false;

async function settleAll(): Promise<boolean> {
  if (!(await confirmDraft())) return false;

  for (const { id } of useDocuments.getState().documents) {
    if (!(await save(id, { closing: true }))) return false;
  }
  return true;
}

/** A save that fails keeps the document open. */
export async function closeDocument(document: string): Promise<void> {
  if (!(await save(document, { closing: true }))) return;
  await attempt(document, () => resultOf(host.closeDocument({ document })));
}

/** Nothing is discarded until every document has its answer, so a late Cancel loses nothing. */
export async function closeWindow(): Promise<void> {
  if (closingWindow) return;

  closingWindow = true;
  await attempt(undefined, async () =>
    resultOf((await settleAll()) ? host.closeWindow() : host.keepWindow()),
  );
  closingWindow = false;
}
