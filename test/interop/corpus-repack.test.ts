import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { corpus, corpusFiles } from '../corpus';
import { h5desk, scratchFolder } from '../engine';
import { python } from '../python';
import { comparedIn, differencesIn, judgeTwins } from './judge';

const scratch = scratchFolder();
const files = corpusFiles()
  .map(({ file }) => join(scratch, file))
  .filter((path) => !/\.(data|sh)$/.test(path));

const WAYS = {
  plain: [],
  zlib: ['--complevel=5'],
  zstd: ['--complevel=5', '--complib=blosc:zstd'],
};
const copiesOf = (sources) =>
  sources.flatMap((file) => Object.keys(WAYS).map((way) => [file, `${file}.${way}.h5`]));

describe.skipIf(!corpus)(
  'the corpus, repacked plain and with zlib and zstd',
  { timeout: 600_000 },
  () => {
    const [repacked, refusals] = [[], new Set()];

    beforeAll(async () => {
      cpSync(corpus, scratch, { recursive: true });
      for (const file of files) {
        let isWritten = true;
        for (const [way, flags] of Object.entries(WAYS)) {
          const { status, stderr } = await h5desk([
            'repack',
            file,
            `${file}.${way}.h5`,
            '--propindexes',
            '--verify',
            ...flags,
          ]);
          if (status !== 0)
            refusals.add(
              stderr
                .replace(scratch, '')
                .replace(/\.\w+\.h5:/, ':')
                .trim(),
            );
          isWritten &&= status === 0;
        }
        if (isWritten) repacked.push(file);
      }
    }, 600_000);

    it('is refused only where h5py cannot read it either', () => {
      expect([...refusals]).toEqual([
        expect.stringContaining('blosc.h5: /blosclz_bit: addr overflow'),
      ]);
    });

    it('is the same to h5py', () => {
      const verdicts = judgeTwins(copiesOf(repacked).flat());

      expect(differencesIn(verdicts)).toEqual([]);
      expect(comparedIn(verdicts)).toBeGreaterThan(50_000);
    });

    it('is the same to diff, for one copy of each', async () => {
      const differing = [];
      for (const [at, file] of repacked.entries()) {
        const pair = copiesOf([file])[at % 3];
        const { status, stdout, stderr } = await h5desk(['diff', ...pair]);
        if (status !== 0) differing.push(pair[1] + stdout.slice(0, 300) + stderr);
      }
      expect(differing).toEqual([]);
    });

    it('has the same frames for pandas and vaex', () => {
      const code = `
import sys, warnings, hdf5plugin, pandas as pd, vaex
warnings.simplefilter("ignore")

def frames(path):
    if "vaexio" in path:
        return {"": vaex.open(path).to_pandas_df()}
    with pd.HDFStore(path, "r") as store:
        return {key: store[key] for key in store}

compared = 0
for source, copy in zip(sys.argv[1::2], sys.argv[2::2]):
    try:
        old = frames(source)
    except Exception:
        continue
    new = frames(copy)
    assert old.keys() == new.keys(), copy
    assert all(frame.equals(new[key]) for key, frame in old.items()), copy
    compared += len(old)
print(compared)`;
      const sources = repacked.filter((file) =>
        /nilmtk|hdfio|odo|vivarium|urbansim|pydata-book|vaexio/.test(file),
      );

      expect(
        Number(python(code, copiesOf(sources).flat(), { environment: 'vaex' })),
      ).toBeGreaterThan(70);
    });
  },
);
