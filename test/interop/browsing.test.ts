import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder, startEngine } from '../engine';
import { startPython, withH5py } from '../python';

const scratch = scratchFolder();

describe('a file at rest', () => {
  let document;

  beforeAll(async () => {
    const file = join(scratch, 'runs.h5');
    withH5py(
      file,
      'w',
      `
for at in range(12_000): f.create_group(f"runs/run_{at}")
f["runs/run_7"].attrs["detector"] = "North"
f["runs/run_8"].attrs["detector"] = "south"
f["x"] = [1.0, 2.0]
f["x"].make_scale("x")
grid = f.create_dataset("grid", data=[[1e16, 1], [np.nan, -1e16]], chunks=(1, 2), compression=6, fillvalue=-9)
grid.dims[1].attach_scale(f["x"])`,
    );
    document = await startEngine().open(file);
  });

  async function found(query, options = {}) {
    const paths = [];
    const onProgress = ({ matches }) => paths.push(...matches.map(({ path }) => path));
    await document.request('find', { query }, { onProgress, ...options });
    return paths;
  }

  it.each([
    ['UN_11999', ['/runs/run_11999']],
    ['run_1?999', ['/runs/run_10999', '/runs/run_11999']],
    ['runs/*_[45]', ['/runs/run_4', '/runs/run_5']],
    ['@detector', ['/runs/run_7', '/runs/run_8']],
    ['@detector=north', ['/runs/run_7']],
    ['(', []],
  ])('is searched for %s', async (query, paths) => {
    expect(await found(query)).toEqual(paths);
  });

  it('streams matches, and stops at a limit or when cancelled', async () => {
    expect(await document.request('find', { query: 'run' })).toEqual({
      matches: 10_000,
      complete: false,
    });

    const controller = new AbortController();
    const cancelled = found('run', {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  });

  it('lists any page of a large group, and locates a member', async () => {
    const listing = { path: '/runs', order: 'natural', storage: false };

    expect(
      await document.request('listGroup', { ...listing, start: 11_999, count: 5 }),
    ).toMatchObject({
      total: 12_000,
      entries: [{ name: 'run_11999' }],
    });
    expect(
      await document.request('locate', { path: '/runs/run_10', order: 'natural' }),
    ).toMatchObject([{ position: 1 }, { position: 10 }]);
  });

  it('sums a selection without NaN and without losing small terms', async () => {
    const all = [{ start: 0, count: 2 }];
    const summary = await document.request('summarize', {
      view: { path: '/grid', mode: 'auto' },
      rows: all,
      columns: all,
    });
    expect(summary).toEqual({ count: 3, sum: 1, mean: 1 / 3 });
  });

  it('tells the facts of a dataset, and names an axis after its scale', async () => {
    const { facts } = await document.request('describe', { path: '/grid' });
    const { axes } = await document.request('describeTable', {
      view: { path: '/grid', mode: 'auto' },
    });

    expect(Object.fromEntries(facts.map(({ name, text }) => [name, text]))).toMatchObject({
      Type: '<f8',
      Shape: '2 × 2',
      Chunks: '1 × 2',
      Filters: 'gzip 6',
      Size: '32 bytes',
      'Fill value': '-9',
      'Scale 1': '/x',
    });
    expect(axes).toEqual([{ size: 2 }, { size: 2, name: 'x' }]);
  });
});

describe('a file that a program is writing', () => {
  const WRITER = `
import sys, h5py
f = h5py.File(sys.argv[1], "w", libver=sys.argv[2])
x = f.create_dataset("x", (0,), "i4", maxshape=(None,), chunks=(2,), compression="gzip")
if sys.argv[3] == "swmr": f.swmr_mode = True
for line in sys.stdin:
    x.resize((len(x) + 1,))
    x[-1] = int(line)
    f.flush()
    print("written")
f.close()`;
  const EDIT = { op: 'set', path: '/x', index: [0], value: 0 };

  async function beingWritten(name, format, mode) {
    const file = join(scratch, name);
    const writer = startPython(WRITER, [file, format, mode]);
    await writer.ask('1');
    return { file, writer };
  }

  it('is followed under SWMR, and can be edited once the writer has gone', async () => {
    const { file, writer } = await beingWritten('swmr.h5', 'latest', 'swmr');
    const document = await startEngine().open(file);
    expect(document.opened.notices).toMatchObject([{ kind: 'following' }]);
    await expect(document.edit(EDIT)).rejects.toThrow('It is read-only');

    for (const value of ['2', '3']) await writer.ask(value);
    await document.polled();
    expect(await document.rows('/x')).toEqual([[1], [2], [3]]);

    await writer.stop();
    expect(await document.polled()).toMatchObject({ readOnly: null, notices: [] });
  });

  it.each(['earliest', 'latest'])(
    'is otherwise shown with a warning, and reloaded on request (%s format)',
    async (format) => {
      const { file, writer } = await beingWritten(`open-${format}.h5`, format, 'plain');
      const document = await startEngine().open(file);
      expect(document.opened.notices).toMatchObject([{ kind: 'inUse' }]);
      expect(await document.rows('/x')).toEqual([[1]]);

      await writer.ask('2');
      await document.request('reload', { replay: false });
      await writer.stop();

      expect(await document.rows('/x')).toEqual([[1], [2]]);
    },
  );

  it('is shown with a warning after its writer crashed', async () => {
    const { file, writer } = await beingWritten('crashed.h5', 'latest', 'plain');
    await writer.stop('SIGKILL');

    const document = await startEngine().open(file);

    expect(document.opened.notices).toMatchObject([{ kind: 'marked' }]);
    expect(await document.rows('/x')).toEqual([[1]]);
  });
});
