import { setImmediate } from 'node:timers/promises';

import type { Progress } from '../../../protocol/messages';

const SLICE_MS = 15;
const REPORT_MS = 100;

/** Long work calls `pause` often, so that other requests get their turn and Cancel is heard. */
export class Job {
  private sliceStart = performance.now();
  private lastReport = 0;

  constructor(
    readonly signal?: AbortSignal,
    readonly report: (progress: Progress) => void = () => undefined,
  ) {}

  /** `progress` is asked for only when a report is due. */
  async pause(progress?: () => Progress): Promise<void> {
    const now = performance.now();
    if (now - this.sliceStart >= SLICE_MS) {
      if (progress && now - this.lastReport >= REPORT_MS) {
        this.lastReport = now;
        this.report(progress());
      }
      await setImmediate();
      this.sliceStart = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  /** For work on another thread, which Cancel does not wait for. */
  unlessCancelled<T>(work: Promise<T>): Promise<T> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(signal?.reason as Error);
      if (signal?.aborted) cancel();
      signal?.addEventListener('abort', cancel);
      void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', cancel));
    });
  }
}
