import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { h5desk, scratchFolder, startEngine } from '../engine';
import { python, pythonModule, withH5py } from '../python';

const scratch = scratchFolder();
const at = (name) => join(scratch, name);
const base = at('base.h5');
let changes;

beforeAll(
  () =>
    void (changes = JSON.parse(
      pythonModule('makers.changes', [scratch, process.env.H5DESK_SEED ?? '6']),
    )),
);

async function diff(...args) {
  const { status, stdout } = await h5desk(['diff', ...args, '--json']);
  const lines = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return {
    status,
    real: lines.filter(({ storage }) => !storage),
    storage: lines.filter(({ storage }) => storage),
  };
}

it('finds each single change, and nothing else', async () => {
  expect(changes.length).toBeGreaterThan(20);
  for (const [name, expected] of changes) {
    expect.soft(await diff(base, at(name)), name).toMatchObject({ status: 1, real: [expected] });
  }
});

it('lists storage apart, and finds a change across other chunks', async () => {
  await h5desk([
    'repack',
    base,
    at('packed.h5'),
    '--complevel=3',
    '--complib=blosc',
    '--chunkshape=auto',
  ]);
  const { status, real, storage } = await diff(base, at('packed.h5'));

  expect([status, real]).toEqual([0, []]);
  expect(storage).toContainEqual(
    expect.objectContaining({
      path: '/g/cube',
      what: 'filters',
      a: 'gzip 1',
      b: 'blosc:blosclz 3',
    }),
  );
  expect(storage).toContainEqual(
    expect.objectContaining({ what: 'indexes', a: 'index', b: 'none' }),
  );
  expect((await diff(at('packed.h5'), at(changes[0][0]))).real).toMatchObject([changes[0][1]]);
});

it('compares two objects within a tolerance, with NaN equal to NaN', async () => {
  const file = at('close.h5');
  withH5py(
    file,
    'w',
    'f["a"] = [1.0, 1000.0, np.nan, np.inf, 0.0]\nf["b"] = [1.001, 1000.5, -np.nan, np.inf, -0.0]',
  );
  const rows = async (...flags) =>
    (await diff(`${file}::/a`, `${file}:/b`, ...flags)).real.flatMap(({ cells }) =>
      cells.map(({ index }) => index[0]),
    );

  expect(await rows()).toEqual([0, 1, 4]);
  expect(await rows('--tolerance=0.01')).toEqual([1]);
  expect(await rows('--relative-tolerance=6e-4')).toEqual([0]);
  expect((await h5desk(['diff', `${file}::/a`, `${file}::/b`, '--max-cells=1'])).stdout).toBe(
    '~ /a  values: 3 cells\n    [0]: 1 → 1.001\n    …\n',
  );
});

it('compares frames by row and column, whatever their format', async () => {
  const code = `
import sys, pandas as pd
df = pd.DataFrame({"x": [1.5, 2.5], "name": ["a", "b"], "gone": 1})
df.to_hdf(sys.argv[1], key="a", format="table")
df.drop(columns="gone").assign(name=["a", "longer"], new=True).to_hdf(sys.argv[1], key="b")`;
  python(code, [at('frames.h5')]);
  const { real } = await diff(at('frames.h5::/a'), at('frames.h5::/b'));

  expect(real.filter(({ what }) => !/attribute|type/.test(what))).toMatchObject([
    { change: 'removed', what: 'column', name: 'gone' },
    { change: 'added', what: 'column', name: 'new' },
    { what: 'values', cells: [{ index: [1], column: 'name', a: 'b', b: 'longer' }] },
  ]);
});

it('says so where it cannot tell, and needs no decoding for equal chunks', async () => {
  const code = `
for name, byte in ("a", b"1"), ("b", b"1"), ("c", b"2"):
    d = f.create_dataset(name, (4,), "i1", chunks=(4,), compression=40000, allow_unknown_filter=True)
    d.id.write_direct_chunk((0,), byte * 3)`;
  withH5py(at('unknown.h5'), 'w', code);
  expect(
    await h5desk(['repack', at('unknown.h5'), at('kept.h5'), '--complevel=1', '--verify']),
  ).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('/a keeps its chunks and filters'),
  });

  expect(await diff(at('kept.h5::/a'), at('unknown.h5::/b'))).toMatchObject({
    status: 0,
    real: [],
  });
  expect(await diff(at('kept.h5::/a'), at('unknown.h5::/c'))).toMatchObject({
    status: 2,
    real: [{ change: 'unknown', a: expect.stringContaining('40000') }],
  });
});

it('compares the unsaved edits with the saved file', async () => {
  copyFileSync(base, at('edited.h5'));
  const document = await startEngine().open(at('edited.h5'));
  await document.edit({ op: 'set', path: '/df', row: 8000, column: 'x', value: 2 });

  const { differences } = await document.request('compare', {
    path: '/',
    saved: true,
    other: { document: document.opened.id, path: '/' },
  });
  expect(differences).toMatchObject([
    { path: '/df', cells: [{ index: [8000], column: 'x', b: 2 }] },
  ]);
  await document.request('close');
});
