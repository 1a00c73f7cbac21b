import { create } from 'zustand';

import type { RequestOptions } from '../../protocol/client';
import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';

const MAX_JOBS = 30;
const NOTICEABLE_MS = 200;

export interface Job {
  id: number;
  title: string;
  startedAt: number;
  /** Seconds from the start to the last report, or to the end. */
  elapsed: number;
  progress?: Progress;
  outcome?: 'Done' | 'Cancelled' | 'Failed';
  cancel: () => void;
}

export interface JobHandle {
  report: (progress: Progress) => void;
  end: (error?: unknown) => void;
}

/** The newest comes first. */
export const useJobs = create<{ jobs: Job[] }>(() => ({ jobs: [] }));

let lastId = 0;

function outcomeOf(error: unknown): Job['outcome'] {
  if (error === undefined) return 'Done';
  return Fault.from(error).code === 'cancelled' ? 'Cancelled' : 'Failed';
}

export function startJob(title: string, cancel: () => void): JobHandle {
  const job: Job = { id: ++lastId, title, startedAt: performance.now(), elapsed: 0, cancel };
  useJobs.setState(({ jobs }) => ({
    jobs: [job, ...jobs].filter(({ outcome }, index) => index < MAX_JOBS || !outcome),
  }));

  function change(changes: Partial<Job>): void {
    const elapsed = (performance.now() - job.startedAt) / 1000;
    useJobs.setState(({ jobs }) => ({
      jobs: jobs.map((it) => (it.id === job.id ? { ...it, ...changes, elapsed } : it)),
    }));
  }

  return {
    report: (progress) => change({ progress }),
    end: (error) => change({ outcome: outcomeOf(error) }),
  };
}

type Work<Result> = (options: Required<RequestOptions>) => Promise<Result>;

/** It is listed after `delay`. `controller` is for a caller that has a Cancel of its own. */
export async function runJob<Result>(
  title: string,
  work: Work<Result>,
  controller = new AbortController(),
  delay = 0,
): Promise<Result> {
  let job: JobHandle | undefined;
  const list = (): void => void (job = startJob(title, () => controller.abort()));
  const timer = delay > 0 ? setTimeout(list, delay) : void list();
  try {
    const result = await work({
      signal: controller.signal,
      onProgress: (progress) => job?.report(progress),
    });
    job?.end();
    return result;
  } catch (error) {
    job?.end(error);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** For work that is mostly over at once, and is listed only when it is not. */
export function runJobIfSlow<Result>(
  title: string,
  work: Work<Result>,
  controller?: AbortController,
): Promise<Result> {
  return runJob(title, work, controller, NOTICEABLE_MS);
}
