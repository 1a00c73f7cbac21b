import type { OperationParams } from '../../protocol/bridge';
import { useDocuments } from '../documents/documents';
import { host } from '../host/host';
import { toolOf, objectTab, useTabs } from './tabs';

/** The files, then the kept tabs, then the active one, which may be a preview. */
function places(): OperationParams<'rememberPlaces'> {
  const active = objectTab();
  const tabs = [
    ...useTabs.getState().tabs.filter((tab) => tab.kept && !toolOf(tab)),
    ...(active ? [active] : []),
  ];

  return [
    ...useDocuments.getState().documents.map(({ id }) => ({ document: id })),
    ...tabs.map(({ document, path, kept }) => ({ document, path, preview: !kept })),
  ];
}

/** Tells the main process of every change, so that a crash too leaves something to come back to. */
export function rememberPlaces(): void {
  // The paths count because Save As changes them.
  const signature = (): string =>
    JSON.stringify([places(), useDocuments.getState().documents.map(({ file }) => file)]);
  let told = JSON.stringify([[], []]);

  function tell(): void {
    if (signature() === told) return;
    told = signature();
    void host.rememberPlaces(places());
  }

  useTabs.subscribe(tell);
  useDocuments.subscribe(tell);
  tell();
}
