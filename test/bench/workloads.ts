import { createReadStream, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cache, root } from '../../scripts/setup/locations.mjs';
import { python } from '../python';

export const benchFolder = join(cache, 'bench');

/** The path of a benchmark file, which is written on first use and then kept in the cache. */
export function workload(kind: string, count: number, ...options: string[]): string {
  const name = `${[kind, count, ...options].join('-').replace(':', '-')}.${kind === 'csv' ? 'csv' : 'h5'}`;
  const file = join(benchFolder, name);
  if (existsSync(file)) return file;

  console.error(`Writing ${name}...`);
  mkdirSync(benchFolder, { recursive: true });
  const script = readFileSync(join(root, 'test/bench/workloads.py'), 'utf8');
  python(script, [`${file}.part`, kind, String(count), ...options]);
  renameSync(`${file}.part`, file);
  return file;
}

/** Reads the file into the page cache. */
export async function cached(file: string): Promise<string> {
  for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 24 })) void chunk;
  return file;
}
