/** The built engine in a process of its own, as the window has it. */

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EngineClient } from '../protocol/client';
import { dist } from '../scripts/setup/locations.mjs';

/** Stands in for the port that Electron gives a utility process. */
const LAUNCHER = `
process.parentPort = {
  on: (_, listener) => process.on('message', (data) => listener({ data, ports: [] })),
  postMessage: (message) => process.send(message),
};
require(${JSON.stringify(join(dist, 'engine.cjs'))});`;

/** The recovery logs go to `folder`. `preamble` is JavaScript that runs first. */
export function forkEngine(folder, preamble = '') {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'launcher.cjs'), preamble + LAUNCHER);

  const child = fork(join(folder, 'launcher.cjs'), [folder], { serialization: 'advanced' });
  const client = new EngineClient(
    (message) => child.send(message),
    () => undefined,
  );
  child.on('message', (message) => client.receive(message)).on('exit', () => client.stop());

  const ask = (method, params = {}, options = {}) =>
    client.request(method, { document: 'only', ...params }, options);
  return { child, ask, exited: once(child, 'exit') };
}
