import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { editFile, h5desk, hashOf, scratchFolder } from '../engine';
import { python, pythonModule } from '../python';
import { comparedIn, differencesIn, judgeDumps } from './judge';

const scratch = scratchFolder();
const at = (name) => join(scratch, name);

beforeAll(() => void pythonModule('makers.filters', [scratch]));

async function datasetsIn(file) {
  const { stdout } = await h5desk(['ls', file, '-r', '--json']);
  const lines = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  return lines.filter(({ kind }) => kind === 'dataset');
}

/** Sets the second element along every axis to 77, in a copy. */
async function editedCopy(name) {
  const copy = at(`edited-${name}`);
  copyFileSync(at(name), copy);
  const commands = (await datasetsIn(copy)).map(({ path, shape }) => ({
    op: 'set',
    path,
    index: shape.map(() => 1),
    ...(path.endsWith('table') && { column: 'f1' }),
    value: 77,
  }));

  expect(await editFile(copy, ...commands)).toMatchObject({ status: 0, stderr: '' });
  return copy;
}

it('reads what h5py reads under every filter', async () => {
  const files = ['lossless.h5', 'large-chunks.h5', 'lossy.h5', 'pytables.h5'].map(at);

  const verdicts = await judgeDumps(files, scratch);

  expect(differencesIn(verdicts)).toEqual([]);
  expect(comparedIn(verdicts)).toBeGreaterThan(130);
});

it.each(['lossless.h5', 'large-chunks.h5'])(
  'writes chunks of %s that h5py decodes',
  async (name) => {
    const wrong = python(
      `
import sys, h5py, hdf5plugin
old, new = (h5py.File(path) for path in sys.argv[1:])
def check(path, dataset):
    if isinstance(dataset, h5py.Dataset):
        expected = dataset[()]
        expected[(1,) * dataset.ndim] = 77
        skipped = new[path].id.get_chunk_info(0).filter_mask
        if skipped or (new[path][()] != expected).any(): print(path, skipped)
old.visititems(check)`,
      [at(name), await editedCopy(name)],
    );
    expect(wrong).toBe('');
  },
);

it('writes chunks that PyTables decodes, also by its direct way into blosc2', async () => {
  const printed = python(
    `
import sys, tables
with tables.open_file(sys.argv[1]) as file:
    for group in file.root:
        print(group.table[1], group.table[:]["f1"].sum(), group.grid[1:3, 1], group.grid[:].sum())`,
    [await editedCopy('pytables.h5')],
  );

  const tableSum = (4999 * 5000) / 8 - 0.25 + 77;
  const gridSum = (5999 * 6000) / 2 - 101 + 77;
  expect(printed).toBe(`(1, 77.0, b'row') ${tableSum} [ 77 201] ${gridSum}\n`.repeat(5));
});

it.each(['scale-offset', 'zfp-rate'])('refuses an edit under the lossy %s', async (name) => {
  const before = hashOf(at('lossy.h5'));

  const { status, stderr } = await editFile(at('lossy.h5'), {
    op: 'set',
    path: name,
    index: [0, 0],
    value: 1,
  });

  expect([status, hashOf(at('lossy.h5'))]).toEqual([2, before]);
  expect(stderr).toMatch(/is lossy, so an edit could change other values/);
});

it('names a filter that it lacks, and reads the rest of the file', async () => {
  python(
    `
import sys, h5py, hdf5plugin, numpy as np
with h5py.File(sys.argv[1], "w") as file:
    file.create_dataset("packed", data=np.arange(4000.0), **hdf5plugin.SZ3(absolute=0.1))
    file["plain"] = [1, 2]`,
    [at('lacking.h5')],
  );

  const { stdout } = await h5desk(['dump', at('lacking.h5')]);

  expect(stdout).toContain(
    '"error":"/packed: the values need the filter SZ3 (id 32024), which H5Desk lacks"',
  );
  expect(stdout).toContain('"value":[1,2]');
});
