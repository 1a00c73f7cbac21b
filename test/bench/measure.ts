import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Desk } from '../e2e/desk';
import { launchDesk } from '../e2e/launch';
import { python } from '../python';
import { benchFolder } from './workloads';

export const ROUNDS = 7;

export interface Result {
  what: string;
  ours: string;
  peer: string;
  ratio: string;
  /** Absent for a figure that is only reported. */
  target?: { text: string; met: boolean };
}

export function median(numbers: number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
}

export async function medianOf(measure: (round: number) => Promise<number>, rounds = ROUNDS) {
  const times = [];
  for (let round = 0; round < rounds; round++) times.push(await measure(round));
  return median(times);
}

export async function elapsed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median milliseconds of a Python statement. It has `path`, and `turn` for the round. */
export function peerTime(
  statement: string,
  file: string,
  { before = '', rounds = ROUNDS } = {},
): number {
  const code = `
import statistics, sys, time, h5py, hdf5plugin, numpy as np, pandas as pd, tables
path, times = sys.argv[1], []
${before}
for turn in range(${rounds}):
    start = time.perf_counter()
    ${statement}
    times.append(time.perf_counter() - start)
print(1000 * statistics.median(times))`;
  return Number(python(code, [file]));
}

const timeText = (ms: number) =>
  ms < 1000 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toPrecision(3)} s`;

/** `most` is how many times as long as the peer it may take. */
export function against(
  what: string,
  ours: number,
  [name, peer]: [string, number],
  most?: number,
): Result {
  const ratioText = (ratio: number) =>
    ratio <= 0.5 ? `${(1 / ratio).toFixed(1)}× faster` : `${ratio.toFixed(2)}×`;
  return {
    what,
    ours: timeText(ours),
    peer: `${name}: ${timeText(peer)}`,
    ratio: ratioText(ours / peer),
    target: most ? { text: ratioText(most), met: ours / peer <= most } : undefined,
  };
}

export function memory(what: string, bytes: number, mostMegabytes: number): Result {
  const target = { text: `${mostMegabytes} MB`, met: bytes < mostMegabytes * 1e6 };
  return { what, ours: `${Math.round(bytes / 1e6)} MB`, peer: '', ratio: '', target };
}

/** A folder on the disk that holds the workloads, for as long as `work` runs. */
export async function withFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(benchFolder, { recursive: true });
  const folder = mkdtempSync(join(benchFolder, 'run-'));
  return work(folder).finally(() =>
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 }),
  );
}

export function withDesk<T>(work: (desk: Desk) => Promise<T>): Promise<T> {
  return withFolder(async (userData) => {
    const desk = await launchDesk({ userData });
    return work(desk).finally(() => desk.stop());
  });
}

export async function peakOf(desk: Desk): Promise<number> {
  return (await desk.engines())[0].peakBytes;
}

/** From handing the file over to the first frame that shows `selector`. Closes the file again. */
export async function timeToShow(desk: Desk, file: string, path: string, selector: string) {
  const [end, start] = await Promise.all([desk.shown(selector), desk.handOver(file, path)]);
  await closeFile(desk);
  return end - start;
}

export async function closeFile(desk: Desk): Promise<void> {
  await desk.menu('File', 'Close File');
  await desk.page.getByRole('heading', { name: 'H5Desk' }).waitFor();
}
