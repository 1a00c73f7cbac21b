import { flushSync } from 'react-dom';
import { create } from 'zustand';

import { Fault } from '../../protocol/fault';

export interface DraftStart {
  /** Names the place whose editor shows the draft. */
  owner: string;
  text: string;
  /** The text that would change nothing, if it is known. */
  original: string | undefined;
  submit: (text: string) => Promise<unknown>;
}

export interface Draft extends DraftStart {
  fault?: Fault;
  /** Set while the engine decides. */
  confirming?: Promise<boolean>;
}

/**
 * The one value that is being typed. It lives outside its editor, so that Save, closing and
 * navigation can confirm it first instead of losing it.
 */
export const useDraft = create<{ draft: Draft | undefined }>(() => ({ draft: undefined }));

export function currentDraft(): Draft | undefined {
  return useDraft.getState().draft;
}

export function startDraft(draft: DraftStart): void {
  afterDraft(() => useDraft.setState({ draft }));
}

export function typeInDraft(text: string): void {
  const draft = currentDraft();
  if (draft && !draft.confirming)
    useDraft.setState({ draft: { ...draft, text, fault: undefined } });
}

export function cancelDraft(): void {
  if (!currentDraft()?.confirming) useDraft.setState({ draft: undefined });
}

/** A text box turns every CR LF into LF, which would change lines that the user never touched. */
function withOriginalLineEnds({ text, original = '' }: Draft): string {
  const usesCrLf = original.includes('\r\n') && !/(?<!\r)\n/.test(original);
  return usesCrLf ? text.replace(/\r?\n/g, '\r\n') : text;
}

/** Resolves to `false` when the value is refused, which leaves it in its editor with the reason. */
export function confirmDraft(): Promise<boolean> {
  const draft = currentDraft();
  if (!draft) return Promise.resolve(true);
  if (draft.confirming) return draft.confirming;

  const text = withOriginalLineEnds(draft);
  if (text === draft.original) {
    cancelDraft();
    return Promise.resolve(true);
  }

  const confirming = draft.submit(text).then(
    () => {
      useDraft.setState({ draft: undefined });
      return true;
    },
    (error: unknown) => {
      useDraft.setState({ draft: { ...draft, fault: Fault.from(error) } });
      return false;
    },
  );
  useDraft.setState({ draft: { ...draft, confirming } });
  return confirming;
}

/**
 * Runs the action once no value is being typed; not at all if that value is refused. Actions that
 * wait run in their order, and each is drawn before the next, which may ask what is on screen.
 */
export function afterDraft(action: () => void): void {
  if (!currentDraft()) return action();

  void confirmDraft().then((confirmed) => {
    if (confirmed) flushSync(action);
  });
}
