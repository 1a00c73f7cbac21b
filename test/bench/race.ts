import { spawnSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { dist } from '../../scripts/setup/locations.mjs';
import { elapsed, median } from './measure';

export const H5DESK = [process.execPath, join(dist, 'h5desk.cjs')];

export function run(program: string, ...args: string[]): void {
  const { status, error, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
}

/** The writers take turns, so that a slow minute of the disk falls on all. Each ends with its file synced. */
export async function race(out: string, writers: Record<string, () => unknown>, rounds: number) {
  const entries = Object.entries(writers).map(([name, write]) => ({
    name,
    write,
    times: [],
    size: 0,
  }));
  for (let round = 0; round < rounds; round++) {
    for (const entry of entries) {
      run('sync');
      entry.times.push(await elapsed(async () => (await entry.write(), run('sync', out))));
      entry.size = statSync(out).size;
      rmSync(out);
    }
  }
  return entries.map(({ name, times, size }) => ({ name, size, time: median(times) }));
}
