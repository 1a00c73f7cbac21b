/** The built engine in a process of its own, as the window has it, but with no drawing to wait for. */
import { fork } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EngineClient } from '../../protocol/client';
import { dist } from '../../scripts/setup/locations.mjs';
import { withFolder } from './measure';

/** Stands in for the port that Electron gives a utility process. */
const LAUNCHER = `
process.parentPort = {
  on: (_, listener) => process.on('message', (data) => listener({ data, ports: [] })),
  postMessage: (message) => process.send(message),
};
require(${JSON.stringify(join(dist, 'engine.cjs'))});`;

export interface OpenDocument {
  ask(method: string, params?: object): Promise<unknown>;
  /** What the grid reads for one screen. */
  screen(path: string, row?: number): Promise<unknown>;
  peakBytes(): number;
}

export function withDocument<T>(
  file: string,
  work: (document: OpenDocument) => Promise<T>,
): Promise<T> {
  return withFolder(async (folder) => {
    writeFileSync(join(folder, 'launcher.cjs'), LAUNCHER);
    const child = fork(join(folder, 'launcher.cjs'), [folder], { serialization: 'advanced' });
    const client = new EngineClient(
      (message) => child.send(message),
      () => undefined,
    );
    child.on('message', (message) => client.receive(message)).on('exit', () => client.stop());

    const ask = (method, params = {}) => client.request(method, { document: 'bench', ...params });
    const screen = (path, row = 0) =>
      ask('readBlock', {
        view: { path, mode: 'auto' },
        rows: { start: row, count: 64 },
        columns: { start: 0, count: 16 },
      });
    const peakBytes = () =>
      1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]);

    try {
      await ask('open', { file, safeMode: false });
      return await work({ ask, screen, peakBytes });
    } finally {
      child.kill();
    }
  });
}
