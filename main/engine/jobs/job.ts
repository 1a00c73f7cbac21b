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
}
