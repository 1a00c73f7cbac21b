import { describe, expect, it } from 'vitest';
import { corpus, corpusFiles } from '../corpus';
import { h5desk, scratchFolder, startEngine } from '../engine';
import { comparedIn, differencesIn, judgeDumps, judgeTables } from './judge';

const scratch = scratchFolder();
const files = corpusFiles()
  .map(({ path }) => path)
  .filter((path) => !/\.(data|sh)$/.test(path));
const named = (pattern) => files.filter((file) => pattern.test(file));

/** Filters that hdf5plugin has and H5Desk lacks. It must name them, and may not give values. */
const LACKING = /need the filter (SZ3?|SPERR|FCIDECOMP) /;

/** h5py 3.16 reads HDF5's own long double complex class as zeros. */
const H5PY_IS_WRONG = /tcomplex.h5: \/DatasetLongDoubleComplex/;

describe.skipIf(!corpus)('the corpus', { timeout: 600_000 }, () => {
  it('is dumped as h5py reads it', async () => {
    const verdicts = await judgeDumps(files, scratch);

    const isKnown = (line) => LACKING.test(line) || H5PY_IS_WRONG.test(line);
    expect(differencesIn(verdicts).filter((line) => !isKnown(line))).toEqual([]);
    expect(comparedIn(verdicts)).toBeGreaterThan(5000);
  });

  it.each([
    // pandas 3 no longer reads what Python 2 wrote.
    ['pandas', /nilmtk|hdfio|odo|vivarium|urbansim|pydata-book/, 'vaex'],
    ['vaex', /vaexio/, 'vaex'],
    ['anndata', /\.h5ad$/, 'vaex'],
    ['netcdf', /\.nc$/, 'main'],
    ['pytables', /PyTables\/(time|vl|python|flavored|nested|out_of|blosc_|b2nd|indexes)/, 'main'],
  ])('has the tables that %s reads', async (library, pattern, environment) => {
    const verdicts = await judgeTables(library, named(pattern), scratch, environment);

    expect(differencesIn(verdicts)).toEqual([]);
    expect(comparedIn(verdicts)).toBeGreaterThan(100);
  });

  it('has references of the new style, which h5py cannot read', async () => {
    const valueIn = async (pattern) =>
      JSON.parse((await h5desk(['dump', ...named(pattern), '/Dataset3'])).stdout).value;

    expect(await valueIn(/trefer_obj/)).toEqual([
      '/Group1/Dataset1',
      '/Group1/Dataset2',
      '/Group1',
      '/Group1/Datatype1',
    ]);
    expect((await valueIn(/trefer_attr/))[2]).toEqual({ path: '/Group1', attribute: 'Attr2' });
  });

  it('shows the first rows of every table without an error', async () => {
    const engine = startEngine();
    const failures = [];

    for (const file of files) {
      const document = await engine.open(file);
      const tables = [];
      const onProgress = ({ matches }) =>
        tables.push(...matches.filter(({ kind }) => kind === 'table'));
      await document.request('find', { query: '*' }, { onProgress });

      for (const { path } of tables) {
        await document
          .rows(path, { count: 3 })
          .catch(({ message }) => failures.push(`${file}: ${message}`));
      }
      await document.request('close');
    }
    expect(failures.filter((line) => !LACKING.test(line))).toEqual([]);
  });
});
