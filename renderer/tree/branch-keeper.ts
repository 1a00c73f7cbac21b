import { useEffect } from 'react';

import { Fault } from '../../protocol/fault';
import { showAlert } from '../alerts/alerts';
import { useRevision } from '../documents/documents';
import { useSettings } from '../settings/settings';
import { expandFile, remeasure, useExpansion } from './expansion';

export function expandFileOrTell(document: string): void {
  expandFile(document).catch((error: unknown) => {
    const fault = Fault.from(error);
    if (fault.code !== 'engineStopped') showAlert(fault, document);
  });
}

/** Draws nothing: it expands a new document, and keeps its expanded groups true to the file. */
export function BranchKeeper({ document }: { document: string }): null {
  const revision = useRevision(document);
  const order = useSettings((settings) => settings.order);
  const storage = useSettings((settings) => settings.showStorage);

  useEffect(() => {
    const controller = new AbortController();
    if (useExpansion.getState().expanded.has(document)) void remeasure(document, controller.signal);
    else expandFileOrTell(document);

    return () => controller.abort();
  }, [document, revision, order, storage]);

  return null;
}
