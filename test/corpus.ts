import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const corpus = process.env.H5DESK_CORPUS;

/** The rows of the corpus's manifest, with each file's full path. None where there is no corpus. */
export function corpusFiles() {
  if (!corpus) return [];

  const [header, ...rows] = readFileSync(join(corpus, 'manifest.tsv'), 'utf8')
    .trimEnd()
    .split('\n');
  const keys = header.split('\t');
  return rows
    .map((row) => Object.fromEntries(row.split('\t').map((cell, at) => [keys[at], cell])))
    .map((row) => ({ ...row, path: join(corpus, row.file) }));
}
