/** Jobs that the main process runs, because they begin with a file that the user picks. */

import type { Outcome } from '../../protocol/bridge';
import type { Progress } from '../../protocol/messages';
import { host, resultOf } from '../host/host';
import { startJob, type JobHandle } from './jobs';

const running = new Map<string, { title: string; job?: JobHandle }>();

export async function runHostJob<Result>(
  document: string,
  title: string,
  call: Promise<Outcome<Result>>,
): Promise<Result> {
  const entry: { title: string; job?: JobHandle } = { title };
  running.set(document, entry);
  try {
    const result = await resultOf(call);
    entry.job?.end();
    return result;
  } catch (error) {
    entry.job?.end(error);
    throw error;
  } finally {
    running.delete(document);
  }
}

/** The first report shows that the user has picked a file, so the job starts with it. */
export function reportHostProgress(document: string, progress: Progress): void {
  const entry = running.get(document);
  if (!entry) return;

  entry.job ??= startJob(entry.title, () => void host.cancelJob({ document }));
  entry.job.report(progress);
}
