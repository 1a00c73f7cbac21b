import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../engine';
import { pythonModule } from '../python';
import { comparedIn, differencesIn, judgeDumps } from './judge';

const scratch = scratchFolder();

it.each(['earliest', 'latest'])(
  'dump gives what h5py reads of every type, in the %s format',
  async (format) => {
    const file = join(scratch, `${format}.h5`);
    pythonModule('makers.types', [file, format, 'unusual']);

    const verdicts = await judgeDumps([file], scratch);

    expect(differencesIn(verdicts)).toEqual([]);
    expect(comparedIn(verdicts)).toBeGreaterThan(500);
  },
);
