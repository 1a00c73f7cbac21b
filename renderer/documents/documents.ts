import { create } from 'zustand';

import type { EngineEvent } from '../../protocol/client';
import type { DocumentState } from '../../protocol/document';
import { followMoves } from '../tabs/follow-moves';
import { closeTabsOf, useTabs } from '../tabs/tabs';

interface Documents {
  /** In the order in which they were opened. */
  documents: DocumentState[];
  /** The file that is being opened. */
  opening: string | null;
}

export const useDocuments = create<Documents>(() => ({ documents: [], opening: null }));

export function receiveEngineEvent(event: EngineEvent): void {
  if (event.kind === 'closed') return forgetDocument(event.document);

  const { state } = event;
  const before = findDocument(state.id);
  if (before) followMoves(state.id, before.history, state.history);

  useDocuments.setState(({ documents }) => ({
    documents: before
      ? documents.map((other) => (other.id === state.id ? state : other))
      : [...documents, state],
  }));
}

export function forgetDocument(id: string): void {
  closeTabsOf(id);
  useDocuments.setState(({ documents }) => ({
    documents: documents.filter((other) => other.id !== id),
  }));
}

export function findDocument(id: string | undefined): DocumentState | undefined {
  return useDocuments.getState().documents.find((state) => state.id === id);
}

export function useDocument(id: string | undefined): DocumentState | undefined {
  return useDocuments(({ documents }) => documents.find((state) => state.id === id));
}

export function useRevision(id: string): string {
  return useDocuments(({ documents }) => documents.find((it) => it.id === id)?.revision ?? '');
}

/** The document that commands act on: that of the tab last shown. */
export function currentDocument(): DocumentState | undefined {
  return findDocument(useTabs.getState().document) ?? useDocuments.getState().documents.at(-1);
}

export function useCurrentDocument(): DocumentState | undefined {
  const shown = useDocument(useTabs((state) => state.document));
  const last = useDocuments(({ documents }) => documents.at(-1));
  return shown ?? last;
}
