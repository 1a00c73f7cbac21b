import { chmodSync, copyFileSync, mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpus, corpusFiles } from '../corpus';
import { editFile, h5desk, scratchFolder } from '../engine';
import { pythonModule } from '../python';
import { comparedIn, differencesIn, judgeTables } from './judge';

const scratch = scratchFolder();

function copiesOf(pattern) {
  return corpusFiles()
    .filter(({ path }) => pattern.test(path))
    .map(({ path }) => {
      const copy = join(mkdtempSync(join(scratch, 'file-')), basename(path));
      copyFileSync(path, copy);
      chmodSync(copy, 0o644);
      return copy;
    });
}

async function linesOf(file, path) {
  const { stdout } = await h5desk(['cat', file, path, '--format', 'jsonl', '--stop', '50']);
  return stdout.split('\n').filter(Boolean);
}

describe.skipIf(!corpus)('tables of the corpus', { timeout: 600_000 }, () => {
  it.each([
    ['pandas', /nilmtk|hdfio|odo|vivarium|urbansim|pydata-book/],
    ['vaex', /vaexio(?!.*amuse)/],
  ])('lose a row and gain a column, and %s reads them', async (library, pattern) => {
    const files = copiesOf(pattern);
    const tables = JSON.parse(
      pythonModule('judges.tables', [library, 'list', ...files], { environment: 'vaex' }),
    );

    const problems = [];
    for (const [file, path] of tables) {
      // A series, and so the categories of a column, can have no second column.
      const before = await linesOf(file, path);
      if (before.length < 2 || /\/meta$|_col$/.test(path)) continue;

      for (const command of [
        { op: 'deleteRows', start: 0, stop: 1 },
        { op: 'addColumn', name: 'added', value: 'new' },
      ]) {
        const { stderr } = await editFile(file, { ...command, path });
        if (stderr) problems.push(stderr + file);
      }
      const [first] = await linesOf(file, path);
      if (first.replace(',"added":"new"', '') !== before[1])
        problems.push(`${file} ${path}: ${first} ${before[1]}`);
    }

    const verdicts = await judgeTables(library, files, scratch, 'vaex');
    expect([...problems, ...differencesIn(verdicts)]).toEqual([]);
    expect(comparedIn(verdicts)).toBeGreaterThan(100);
  });
});
