import { attempt } from '../alerts/alerts';
import { confirmDraft } from '../editing/draft';
import { host, resultOf } from '../host/host';
import { useDocuments } from './documents';
import { save } from './saving';

let closingWindow = false;

/** Resolves to whether the document may close. A save that fails keeps it open. */
function settle(document: string): Promise<boolean> {
  return save(document, { closing: true });
}

async function settleAll(): Promise<boolean> {
  if (!(await confirmDraft())) return false;

  for (const { id } of useDocuments.getState().documents) {
    if (!(await settle(id))) return false;
  }
  return true;
}

export async function closeDocument(document: string): Promise<void> {
  if (!(await settle(document))) return;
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
