import { copyFileSync, linkSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { editSchema } from '../../protocol/edit';
import { hashOf, scratchFolder, startEngine } from '../engine';
import { pythonModule } from '../python';

const scratch = scratchFolder();
const SEEDS = Array.from({ length: Number(process.env.H5DESK_SEEDS ?? 6) }, (_, seed) => seed);
const played = new Set();

it.each(SEEDS)('edits, undos and saves of seed %i give the files that h5py gives', async (seed) => {
  const folder = join(scratch, String(seed));
  mkdirSync(folder);
  const actions = JSON.parse(
    pythonModule('judges.random_edits', ['play', folder, `${seed}`, '160']),
  );

  // A file with two names is saved in place.
  const file = join(folder, 'start.h5');
  if (seed % 4 > 1) linkSync(file, `${file}.twin`);

  const document = await startEngine().open(file);
  let [saves, onDisk] = [0, hashOf(file)];
  for (const action of actions) {
    await (action.op ? document.edit(action) : document.request(action));
    played.add(action.op);

    if (action !== 'save') expect(hashOf(file)).toBe(onDisk);
    else copyFileSync(file, join(folder, `saved-${saves++}.h5`));
    onDisk = hashOf(file);
  }
  await document.request('close');

  expect(pythonModule('judges.random_edits', ['judge', folder])).toBe('');
});

it('has played every edit that h5py can do', () => {
  const ops = editSchema.options.map((option) => option.shape.op.value);
  expect(ops.filter((op) => !played.has(op))).toEqual([
    'saveQuery',
    'import',
    'clearWriterMark',
    'markSet',
    'unmarkSet',
    'createIndex',
    'dropIndex',
  ]);
});
