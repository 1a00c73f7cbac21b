import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { dist } from '../../scripts/setup/locations.mjs';
import { applyAll, h5desk, hashOf, scratchFolder, startEngine } from '../engine';
import { python, pythonModule, withH5py } from '../python';
import { differencesIn, judgeTwins } from './judge';

const scratch = scratchFolder();
const at = (name) => join(scratch, name);
const hard = at('hard.h5');
const KEEP = { storage: {}, exceptions: [], keepsIndexes: true, verifies: true };

async function repacked(...args) {
  const { status, stderr } = await h5desk(['repack', '--verify', ...args]);
  expect([status, status ? stderr : '']).toEqual([0, '']);
  return stderr;
}

async function refusal(...args) {
  const { status, stderr } = await h5desk(['repack', ...args]);
  expect(status).toBe(2);
  return stderr;
}

beforeAll(() => void pythonModule('makers.hard_to_repack', [hard]));

describe('a repack', () => {
  it('keeps all that other tools lose, with any codec', async () => {
    const codecs = ['zlib', 'bzip2', 'zstd', 'lzf', 'lz4', 'blosc:zstd', 'blosc2:lz4'];
    const ways = [
      [],
      ['--complevel=0'],
      ['--complevel=1', '--chunkshape=auto', '--fletcher32=1'],
      ...codecs.map((codec) => ['--complevel=3', `--complib=${codec}`]),
    ];
    for (const [number, flags] of ways.entries())
      await repacked(hard, at(`${number}.h5`), ...flags);

    expect(
      differencesIn(judgeTwins(ways.flatMap((_, number) => [hard, at(`${number}.h5`)]))),
    ).toEqual([]);
    expect(
      withH5py(
        at('0.h5'),
        'r',
        'print(f["x"].compression_opts, f["x"].dims[1][0].name, list(f["x"].attrs))',
      ),
    ).toBe("4 /scale1 ['DIMENSION_LIST']");
    expect(
      withH5py(
        at('2.h5'),
        'r',
        'print(f["sparse"].id.get_num_chunks(), f["sparse"][500_014:500_016, 69:71].tolist(), f["unwritten"].id.get_num_chunks())',
      ),
    ).toBe('40 [[-1, -1], [-1, 5]] 0');
  });

  it('keeps the newest format, whichever index its chunks have', async () => {
    const code = `
import sys, h5py, numpy as np
with h5py.File(sys.argv[1], "w", libver="latest", fs_strategy="page") as f:
    values = np.arange(1001).reshape(7, 11, 13)
    for name, most in dict(fixed=None, first=(None, 11, 13), last=(7, 11, None), middle=(9, None, 20), two=(None, None, 13)).items():
        for gzip in None, 1:
            f.create_dataset(f"{name}{gzip}", data=values, chunks=(2, 3, 5), maxshape=most, compression=gzip, fillvalue=-1)
    f.create_dataset("single", data=values, chunks=values.shape, compression=1)`;
    python(code, [at('latest.h5')]);
    await repacked(at('latest.h5'), at('raw.h5'));
    await repacked(at('latest.h5'), at('cut.h5'), '--complevel=2', '--chunkshape=(3,4,4)');

    expect(
      differencesIn(judgeTwins([at('latest.h5'), at('raw.h5'), at('latest.h5'), at('cut.h5')])),
    ).toEqual([]);
    const grown =
      'f["last1"].resize(16, 2)\nprint(f["last1"].chunks, np.unique(f["last1"][..., 13:]))';
    expect(withH5py(at('cut.h5'), 'r+', grown)).toBe('(3, 4, 4) [-1]');
  });

  it('compresses the frames of pandas, and cuts them by their rows', async () => {
    const frames = `
import sys, os, numpy as np, pandas as pd
df = pd.DataFrame({"x": np.arange(5000) % 7, "y": 0.5}, pd.date_range("2020", periods=5000, freq="h"))
kinds = df.assign(kind=pd.Categorical(np.array(list("abc"))[df.x % 3]))
`;
    python(
      `${frames}df.to_hdf(sys.argv[1], key="fixed")\nkinds.to_hdf(sys.argv[1], key="table", format="table")`,
      [at('frames.h5')],
    );
    await repacked(at('frames.h5'), at('small.h5'), '--complevel=9');
    await repacked(at('frames.h5'), at('blosc2.h5'), '--complevel=5', '--complib=blosc2:zstd');
    await repacked(at('frames.h5'), at('some.h5'), '--range=10,4000,3', '--propindexes');

    const check = `${frames}
for path, rows in zip(sys.argv[1:], [slice(None), slice(None), slice(10, 4000, 3)]):
    print(pd.read_hdf(path, "fixed").equals(df[rows]), pd.read_hdf(path, "table").equals(kinds[rows]))
print(len(pd.read_hdf(path, "table", where="index < '2020-01-02'")))`;
    expect(python(check, ['small.h5', 'blosc2.h5', 'some.h5'].map(at))).toBe(
      `${'True True\n'.repeat(3)}5\n`,
    );
    expect(withH5py(at('small.h5'), 'r', 'print(f["fixed/block0_values"].compression_opts)')).toBe(
      '9',
    );
  });

  it('takes other options for some datasets', async () => {
    await repacked(
      hard,
      at('mixed.h5'),
      '--complevel=1',
      '--for=/apple=lzf',
      '--for=/x=keep',
      '--for=/grows=none',
    );

    const code =
      'print([(f[n].compression, f[n].compression_opts) for n in ["apple/points", "x", "grows", "lossy"]])';
    expect(withH5py(at('mixed.h5'), 'r', code)).toBe(
      "[('lzf', None), ('gzip', 4), (None, None), ('gzip', 1)]",
    );
  });

  it('refuses what it cannot keep, and writes nothing', async () => {
    const out = at('refused.h5');
    for (const [args, reason] of [
      [[`${hard}:/records`, out], '/records: it refers to /words, which is not copied'],
      [[`${hard}:/virtual`, out], 'would not find the values of /x'],
      [[`${hard}:/lossy`, out, '--chunkshape=7'], 'scale-offset (id 6) is lossy'],
      [[`${hard}:/x`, out, '--chunkshape=7'], 'it has 2 dimensions, and the chunk shape has 1'],
      [[`${hard}:/x`, out, '--range=1,5'], 'would also cut the dimension scales'],
      [[`${hard}:/words`, out, '--range=5,1,-1'], 'a negative step is only for'],
      [[`${hard}:/point`, out, '--for=/typo=lzf'], '/typo does not exist'],
      [[hard, out, '--complevel=1', '--bitshuffle=1'], 'only within blosc'],
      [[hard, out, '--complevel=10'], 'the highest level of zlib is 9'],
      [[hard, out, '--range=a'], 'start,stop,step'],
      [[hard, hard], '--overwrite replaces it'],
      [[`${hard}:/apple`, hard, '-o'], 'with a part of itself'],
    ]) {
      expect.soft(await refusal(...args)).toContain(reason);
    }
    expect(readdirSync(scratch).filter((name) => /refused|^\./.test(name))).toEqual([]);

    expect(await repacked(`${hard}:/records`, out, '--empty-outside-references')).toContain(
      '4 references to what was not copied became null',
    );
  });

  it('wins back the space of what was deleted, and ends History', async () => {
    const file = at('deleted.h5');
    withH5py(file, 'w', 'f["large"] = np.ones(500_000)\nf["small"] = np.arange(5)');
    const engine = startEngine({ recoveryFolder: at('recovery') });
    const document = await engine.open(file);

    expect((await document.edit({ op: 'delete', path: '/large' })).freed).toBeGreaterThan(4e6);
    const { reclaimable } = await document.request('diskUsage');
    const { sizeBefore, sizeAfter } = await document.request('compact', { options: KEEP });

    expect(statSync(file).size).toBeLessThan(5000);
    expect(reclaimable / (sizeBefore - sizeAfter)).toBeCloseTo(1, 2);
    expect(withH5py(file, 'r+', 'print(list(f), f["small"][4])')).toBe("['small'] 4");
    expect(engine.events.at(-1).state).toMatchObject({
      unsaved: 0,
      freed: 0,
      history: { steps: [] },
    });
    await document.request('close');
  });

  it('expects about the size that each codec gives', async () => {
    const file = at('trials.h5');
    withH5py(
      file,
      'w',
      'r = np.random.default_rng(1)\nf["a"] = r.poisson(9, 600_000)\nf.create_dataset("b", data=r.normal(size=(500, 500)).round(1), chunks=(100, 100))',
    );
    const document = await startEngine().open(file);

    for (const { compression, size } of (await document.request('tryCodecs')).trials) {
      const options = { ...KEEP, storage: { compression: compression ?? undefined } };
      const { sizeAfter } = await document.request('repackTo', { file: at('tried.h5'), options });
      expect.soft(Math.abs(size / sizeAfter - 1), compression).toBeLessThan(0.15);
    }
    await document.request('close');
  });
});

describe('a repack that does not finish', () => {
  const source = at('noise.h5');
  const SLOW = ['-o', '--complevel=9', '--complib=bzip2'];
  beforeAll(
    () => void withH5py(source, 'w', 'f["x"] = np.random.default_rng(1).random(3_000_000)'),
  );

  function oldDestination() {
    const folder = mkdtempSync(at('out-'));
    copyFileSync(hard, join(folder, 'old.h5'));
    return { folder, old: join(folder, 'old.h5') };
  }

  it.each(['SIGINT', 'SIGKILL'])('leaves the destination whole after %s', async (signal) => {
    const { folder, old } = oldDestination();
    const child = spawn(process.execPath, [join(dist, 'cli.cjs'), 'repack', source, old, ...SLOW]);
    const exited = once(child, 'exit');
    while (readdirSync(folder).length < 2) await sleep(5);
    child.kill(signal);
    await exited;

    expect(hashOf(old)).toBe(hashOf(hard));
    if (signal === 'SIGKILL') await repacked(source, old, '-o');
    expect(readdirSync(folder)).toEqual(['old.h5']);
  });

  it('leaves it whole when a write fails', () => {
    const { folder, old } = oldDestination();
    const limited = 'trap "" XFSZ; ulimit -f 5000; "$@"';
    const args = [process.execPath, join(dist, 'h5desk.cjs'), 'repack', source, `${old}:/new`];
    const { status, stderr } = spawnSync('bash', ['-c', limited, '-', ...args], {
      encoding: 'utf8',
    });

    expect(stderr).toContain('the file would be larger than the system allows');
    expect([status, hashOf(old), readdirSync(folder)]).toEqual([2, hashOf(hard), ['old.h5']]);
  });

  it('keeps the unsaved edits after Cancel, and a file that has changed meanwhile', async () => {
    const file = at('cancelled.h5');
    copyFileSync(source, file);
    const document = await startEngine().open(file);
    await document.edit({ op: 'set', path: '/x', index: [0], value: 7 });
    const options = { ...KEEP, storage: { compression: 'bzip2' } };

    const controller = new AbortController();
    const cancelling = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(document.request('compact', { options }, cancelling)).rejects.toMatchObject({
      code: 'cancelled',
    });
    await expect
      .poll(() => readdirSync(scratch).filter((name) => name.startsWith('.')), { timeout: 30_000 })
      .toEqual([]);
    expect([hashOf(file), await document.rows('/x', { count: 1 })]).toEqual([
      hashOf(source),
      [[7]],
    ]);

    const meddling = { onProgress: () => writeFileSync(file, '!', { flag: 'a' }) };
    await expect(
      document.request(
        'compact',
        { options: { ...options, storage: { compression: 'gzip 9' } } },
        meddling,
      ),
    ).rejects.toMatchObject({ code: 'changedOnDisk' });
    await document.request('close');
  });

  it('is not begun where the disk has too little room', async () => {
    // Zeros that are compressed twice over.
    const code = `import zlib
d = f.create_dataset("x", (4096, 2**27), "f8", chunks=(1, 2**21), compression=9)
packed = zlib.compress(zlib.compress(bytes(2**24), 9), 9)
p = d.id.get_create_plist()
p.set_deflate(9)
twice = h5py.h5d.create(f.id, b"zeros", d.id.get_type(), d.id.get_space(), p)
for row in range(4096):
    for column in range(0, 2**27, 2**21):
        twice.write_direct_chunk((row, column), packed)`;
    withH5py(at('huge.h5'), 'w', code);

    expect(await refusal(at('huge.h5'), at('unpacked.h5'), '--complevel=0')).toMatch(
      /needs about 4.4 TB, and its disk has only/,
    );
    expect(existsSync(at('unpacked.h5'))).toBe(false);
  });
});

it('du tells stored and logical sizes as h5py does', async () => {
  const file = at('usage.h5');
  python(
    'import sys, pandas as pd\npd.DataFrame({"x": range(9000)}).to_hdf(sys.argv[1], key="g/df", format="table", complevel=5)',
    [file],
  );
  const [stored, logical] = JSON.parse(
    withH5py(
      file,
      'r+',
      'f["words"] = ["word" * 50] * 4000\nf["twin"] = f["words"]\nt = f["g/df/table"]\nprint([t.id.get_storage_size(), t.nbytes])',
    ),
  );
  const lines = async () =>
    (await h5desk(['du', file, '--json'])).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const [root, words, group, frame] = await lines();

  expect([root, words, group, frame].map(({ path }) => path)).toEqual([
    '/',
    '/twin',
    '/g',
    '/g/df',
  ]);
  expect(frame).toMatchObject({ kind: 'table', stored, logical, indexes: root.indexes });
  expect(root.indexes).toBeGreaterThan(10_000);
  expect(root.stored).toBe(words.stored + stored);
  expect(root.reclaimable).toBeLessThan(0.03 * statSync(file).size);

  await applyAll(file, { op: 'dropIndex', path: '/g/df' });
  expect((await lines())[0].indexes).toBe(0);
  expect((await h5desk(['du', file])).stdout).toMatch(
    /\/g\/df\/table {2}\(shuffle, gzip 5\)[^]*win back about \d/,
  );
});
