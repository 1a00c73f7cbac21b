import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { corpusFiles } from '../corpus';
import { h5desk, hashOf, scratchFolder } from '../engine';
import { python, pythonModule, withH5py } from '../python';

const scratch = scratchFolder();
const source = join(scratch, 'source.h5');
const KEEP = '--keep-source-filters';

/** Where to copy from, where to, and the flags. With `+`, the destination exists. */
const CASES = [
  `/ / ${KEEP}`,
  `/ / ${KEEP} --complevel 9`,
  '/ / --complevel 0',
  '/ / --complevel 5',
  '/ / --complevel 3 --shuffle 0',
  '/ / --complevel 1 --complib bzip2',
  '/ / --complevel 4 --complib blosc:zstd',
  '/ / --complevel 4 --complib blosc --bitshuffle 1',
  '/g / --complevel 4 --complib blosc2:lz4 --shuffle 0',
  '/ / --complib blosc',
  '/g / --complevel 1 --fletcher32 1',
  '/g / --fletcher32 1',
  `/g / ${KEEP} --chunkshape auto`,
  `/g/rows /rows ${KEEP} --chunkshape 77 --propindexes`,
  `/g/deep /a/b ${KEEP} --chunkshape (2,50)`,
  `/g/deep/grid /into/ ${KEEP}`,
  `/g / ${KEEP} --non-recursive`,
  `/ / ${KEEP} -R 5,25,3`,
  `/g / ${KEEP} --range 250 --propindexes`,
  `/g / ${KEEP} --range=-90,None,2`,
  `/ / ${KEEP} --propindexes`,
  `/ / ${KEEP} --sortby x --checkCSI --propindexes`,
  `/g/rows / ${KEEP} --sortby x -R 100,2000,7`,
  `/g/rows / ${KEEP} --sortby x -R None,None,-1`,
  `/g/rows / ${KEEP} --sortby x -R 2000,100,-3`,
  `/ / ${KEEP} --dont-copy-userattrs`,
  `/g/rows / ${KEEP} --dont-create-sysattrs`,
  `/g/deep +/more ${KEEP}`,
  `/g/deep +/g ${KEEP} --dont-copy-userattrs`,
  `/g/deep/wide +/g/rows ${KEEP} --overwrite-nodes`,
  `/ +/ --complevel 7 --overwrite-nodes`,
  `/g/deep +/ ${KEEP} -o`,
];

beforeAll(() => void pythonModule('judges.ptrepack', ['make', source]));

let runs = 0;

async function besidePtrepack(file, lines) {
  const cases = [];
  for (const line of lines) {
    const [from, to, ...flags] = line.split(' ');
    const [theirs, ours] = [runs++, runs++].map((number) => join(scratch, `${number}.h5`));
    if (to.startsWith('+')) for (const path of [theirs, ours]) copyFileSync(file, path);

    const title = flags.some((flag) => flag.startsWith('--dest-title'))
      ? []
      : ['--dest-title=Survey'];
    const args = (out) => [`${file}:${from}`, `${out}:${to.replace('+', '')}`, ...flags];
    const { status, stderr } = await h5desk(['repack', ...args(ours), ...title, '--verify']);
    expect([line, status, status ? stderr : '']).toEqual([line, 0, '']);
    cases.push([[...args(theirs), ...title], theirs, ours]);
  }
  return JSON.parse(pythonModule('judges.ptrepack', ['compare', JSON.stringify(cases)]));
}

it('gives what ptrepack gives, for each of its flags', async () => {
  expect(await besidePtrepack(source, CASES)).toEqual([]);
});

it('removes padding as ptrepack does, which garbles the rows on the way', async () => {
  const differences = await besidePtrepack(source, [`/ / ${KEEP} --dont-allow-padding`]);
  const rowsIn = (file) => withH5py(file, 'r', 'print(f["g/rows"][()].tolist())');

  expect(differences.filter((line) => !line.includes('/g/rows values'))).toEqual([]);
  expect(rowsIn(join(scratch, `${runs - 1}.h5`))).toBe(rowsIn(source));
});

it('has every flag of ptrepack', async () => {
  const theirs = python(
    'from tables.scripts.ptrepack import _get_parser\nprint(*_get_parser()._option_string_actions)',
  );
  const ours = (await h5desk(['repack', '--help'])).stdout.split(/[\s,]+/);

  expect(
    theirs
      .trim()
      .split(' ')
      .filter((flag) => !ours.includes(flag)),
  ).toEqual([]);
});

it('treats the flavors and indexes of old files as ptrepack does', async () => {
  const old = join(scratch, 'old.h5');
  copyFileSync(source, old);
  withH5py(
    old,
    'r+',
    'f.attrs["PYTABLES_FORMAT_VERSION"] = np.bytes_("2.0")\nf["list"].attrs["FLAVOR"] = np.bytes_("numarray")',
  );
  expect(await besidePtrepack(old, [`/list / ${KEEP} --upgrade-flavors`])).toEqual([]);

  for (const { path } of corpusFiles().filter(({ file }) => file.endsWith('idx-std-1.x.h5'))) {
    const lines = ['/ / --complevel 0', '/ / --complevel 0 --dont-regenerate-old-indexes'];
    expect(await besidePtrepack(path, lines)).toEqual([]);
  }
});

it('refuses what ptrepack refuses, and leaves the destination as it was', async () => {
  const out = join(scratch, 'taken.h5');
  copyFileSync(source, out);

  for (const [args, reason] of [
    [[source, out], '/g exists already; --overwrite-nodes replaces it'],
    [[source, `${out}:/new`, '--sortby=name', '--checkCSI'], 'has no completely sorted index'],
    [[source, `${out}:/new`, '--sortby=y'], 'no field holds the column "y"'],
    [[`${source}:/missing`, out], '/missing does not exist'],
  ]) {
    expect
      .soft(await h5desk(['repack', ...args]))
      .toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  }
  expect(hashOf(out)).toBe(hashOf(source));
});

it('adds no attributes of PyTables to a file that had none, and says what it did', async () => {
  const [plain, out] = [join(scratch, 'plain.h5'), join(scratch, 'plain-out.h5')];
  withH5py(plain, 'w', 'f["g/x"] = np.arange(3)');

  expect((await h5desk(['repack', plain, `${out}:/a/b`, '-v'])).stdout).toContain(
    'Copied 2 groups, 1 dataset and 0 links',
  );
  expect(withH5py(out, 'r', 'print([len(f[n].attrs) for n in ["/", "a", "a/b", "a/b/g/x"]])')).toBe(
    '[0, 0, 0, 0]',
  );
});
