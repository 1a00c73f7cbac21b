/** The edits that the engine has yet to finish. */

import { create } from 'zustand';

/** An edit that ends sooner than this is over before anyone has picked the next cell. */
const PATIENCE_MS = 200;

interface Running {
  document: string;
  since: number;
  ended: Promise<unknown>;
}

export const useRunningEdits = create<{ edits: Running[] }>(() => ({ edits: [] }));

function runningIn(document: string): Running[] {
  return useRunningEdits.getState().edits.filter((one) => one.document === document);
}

export function whileEditing<Result>(document: string, work: Promise<Result>): Promise<Result> {
  const forget = (): void =>
    useRunningEdits.setState(({ edits }) => ({ edits: edits.filter((one) => one !== entry) }));
  const entry: Running = { document, since: performance.now(), ended: work.then(forget, forget) };

  useRunningEdits.setState(({ edits }) => ({ edits: [...edits, entry] }));
  return entry.ended.then(() => work);
}

/** What is on screen may then be about to move, so a row or a column picked there means little. */
export function isLongEditRunning(document: string): boolean {
  return runningIn(document).some(({ since }) => performance.now() - since > PATIENCE_MS);
}

/** Saving and closing wait for this, so that they count an edit that is still running. */
export async function editsEnded(document: string): Promise<void> {
  await Promise.all(runningIn(document).map(({ ended }) => ended));
}
