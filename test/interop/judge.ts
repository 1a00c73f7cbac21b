/** Has Python's own libraries say where the command line prints something else than they read. */
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { h5desk } from '../engine';
import { pythonModule } from '../python';

async function printedTo(scratch, args) {
  const { status, stdout, stderr } = await h5desk(args);
  const path = join(scratch, `${randomUUID()}.jsonl`);
  writeFileSync(path, status === 0 ? stdout : JSON.stringify({ failed: stderr }));
  return path;
}

/** Gives, by file, its differences from h5py and how many values were compared. */
export async function judgeDumps(files, scratch) {
  const pairs = [];
  for (const file of files) pairs.push(file, await printedTo(scratch, ['dump', file]));
  return JSON.parse(pythonModule('judges.dump', pairs));
}

/** The same by `file::path`, for every table that `library` finds in the files. */
export async function judgeTables(library, files, scratch, environment = 'main') {
  const run = (...args) =>
    JSON.parse(pythonModule('judges.tables', [library, ...args], { environment }));

  const printed = [];
  for (const [file, path] of run('list', ...files)) {
    printed.push(file, path, await printedTo(scratch, ['cat', file, path, '--format', 'jsonl']));
  }
  return run('compare', ...printed);
}

/** Gives, by copy, where h5py finds it unlike its source. `pairs` are source, copy, source, copy... */
export function judgeTwins(pairs) {
  return JSON.parse(pythonModule('judges.twins', pairs));
}

export function differencesIn(verdicts) {
  return Object.entries(verdicts).flatMap(([name, { differences }]) =>
    differences.map((difference) => `${name}: ${difference}`),
  );
}

export function comparedIn(verdicts) {
  return Object.values(verdicts).reduce((sum, { compared }) => sum + compared, 0);
}
