/** The edits that the engine has yet to finish. */

/** An edit that ends sooner than this is over before anyone has picked the next cell. */
const PATIENCE_MS = 200;

interface Running {
  document: string;
  since: number;
  ended: Promise<unknown>;
}

const running = new Set<Running>();

export function whileEditing<Result>(document: string, work: Promise<Result>): Promise<Result> {
  const entry: Running = {
    document,
    since: performance.now(),
    ended: work.catch(() => undefined).then(() => running.delete(entry)),
  };
  running.add(entry);
  return entry.ended.then(() => work);
}

/** What is on screen may then be about to move, so a row or a column picked there means little. */
export function isLongEditRunning(document: string): boolean {
  return [...running].some(
    (one) => one.document === document && performance.now() - one.since > PATIENCE_MS,
  );
}

/** Saving and closing wait for this, so that they count an edit that is still running. */
export async function editsEnded(document: string): Promise<void> {
  await Promise.all(
    [...running].filter((one) => one.document === document).map(({ ended }) => ended),
  );
}
