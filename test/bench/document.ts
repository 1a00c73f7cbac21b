/** A file in an engine of its own, with no drawing to wait for. */
import { readFileSync } from 'node:fs';
import { forkEngine } from '../engine-process';
import { withFolder } from './measure';

export interface OpenDocument {
  ask(method: string, params?: object, options?: object): Promise<unknown>;
  /** What the grid reads for one screen. */
  screen(path: string, row?: number): Promise<unknown>;
  peakBytes(): number;
}

export function withDocument<T>(
  file: string | undefined,
  work: (document: OpenDocument) => Promise<T>,
): Promise<T> {
  return withFolder(async (folder) => {
    const { child, ask, exited } = forkEngine(folder);
    const screen = (path, row = 0) =>
      ask('readBlock', {
        view: { path, mode: 'auto' },
        rows: { start: row, count: 64 },
        columns: { start: 0, count: 16 },
      });
    const peakBytes = () =>
      1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]);

    try {
      // Without a file, it only waits for the engine to start.
      await (file ? ask('open', { file, safeMode: false }) : ask('offerFiles', { files: [] }));
      return await work({ ask, screen, peakBytes });
    } finally {
      child.kill();
      await exited;
    }
  });
}
