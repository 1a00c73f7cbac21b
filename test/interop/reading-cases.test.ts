/** Inputs that other HDF5 tools get wrong. Types in both byte orders are in ./types.test.ts. */
import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { h5desk, scratchFolder, startEngine } from '../engine';
import { python, withH5py } from '../python';

const scratch = scratchFolder();

function written(code, file = join(scratch, `${randomUUID()}.h5`)) {
  withH5py(file, 'w', code);
  return file;
}

function stored(code) {
  const file = join(scratch, `${randomUUID()}.h5`);
  python(`import sys, numpy as np, pandas as pd, tables\npath = sys.argv[1]\n${code}`, [file]);
  return file;
}

const open = (file) => startEngine().open(file);
const list = async (document, path) =>
  (
    await document.request('listGroup', {
      path,
      order: 'natural',
      storage: false,
      start: 0,
      count: 100,
    })
  ).entries;
const jsonl = async (file, path, ...flags) =>
  (await h5desk(['cat', file, path, '--format', 'jsonl', ...flags])).stdout.trimEnd().split('\n');

describe('values', () => {
  it('keep every digit of 64-bit integers, as value, attribute and sum', async () => {
    const document = await open(
      written('f["x"] = np.array([2**64 - 1, 2**53 + 1], "u8")\nf.attrs["id"] = 2**53 + 1'),
    );
    const all = [{ start: 0, count: 2 }];

    expect(await document.rows('/x')).toEqual([[18446744073709551615n], [9007199254740993n]]);
    expect(await document.request('readAttributes', { path: '/' })).toMatchObject([
      { value: 9007199254740993n },
    ]);
    const summary = await document.request('summarize', {
      view: { path: '/x', mode: 'auto' },
      rows: all,
      columns: all,
    });
    expect(summary).toMatchObject({ count: 2, sum: 2n ** 64n + 2n ** 53n });
  });

  it('spread nested compounds and array fields into columns, each row with its own reference', async () => {
    const file = written(`
row = np.dtype([("pos", [("x", "f4"), ("y", ">f8")]), ("v", "i2", 3), ("to", h5py.ref_dtype)])
f["rows"] = np.array([((at, 2), [3, 4, at], f.create_group(f"g{at}").ref) for at in range(2)], row)`);

    expect((await jsonl(file, '/rows'))[1]).toBe(
      '{"pos.x":1,"pos.y":2,"v[0]":3,"v[1]":4,"v[2]":1,"to":"/g1"}',
    );
    expect((await (await open(file)).rows('/rows')).map((row) => row.at(-1))).toEqual([
      { path: '/g0' },
      { path: '/g1' },
    ]);
  });

  it('include all of a long attribute', async () => {
    const document = await open(written('f.attrs["all"] = np.arange(1000, dtype="i4")'));
    expect(await document.request('readAttributes', { path: '/' })).toMatchObject([
      { value: [...Array(1000).keys()] },
    ]);
  });

  it('show text that is not UTF-8 as Latin-1', async () => {
    const file = written(
      'f.create_dataset("x", data=["é".encode(), "日本".encode(), b"", b"caf\\xe9"], dtype=h5py.string_dtype())',
    );
    expect((await (await open(file)).rows('/x')).flat()).toEqual(['é', '日本', '', 'café']);
  });

  it('are reached at the far end of a vast dataset', async () => {
    const document = await open(
      written(`
f.create_dataset("square", (50_000, 50_000), "f8", chunks=(100, 100), fillvalue=-1)[-1, -1] = 5
f.create_dataset("long", (10**12,), "u1", chunks=(1000,))[-1] = 9`),
    );

    expect(await document.rows('/square', { start: 49_999, firstColumn: 49_998 })).toEqual([
      [-1, 5],
    ]);
    expect(await document.rows('/long', { start: 10 ** 12 - 2 })).toEqual([[0], [9]]);
  });
});

describe('other files', () => {
  it('are found beside the file that links to them, and named where they are missing', async () => {
    mkdirSync(join(scratch, 'inner'));
    written('f["y"] = [1]', join(scratch, 'inner/last.h5'));
    written('f["next"] = h5py.ExternalLink("last.h5", "/y")', join(scratch, 'inner/middle.h5'));
    const document = await open(
      written(`
f["chain"] = h5py.ExternalLink("inner/middle.h5", "/next")
f["gone"] = h5py.ExternalLink("gone.h5", "/y")
f["loop"] = h5py.SoftLink("/loop")`),
    );

    expect(await document.rows('/chain')).toEqual([[1n]]);
    expect((await list(document, '/')).map(({ error }) => error?.message)).toEqual([
      undefined,
      'the file gone.h5 is missing',
      expect.stringContaining('lead in a circle'),
    ]);
  });

  it('feed a virtual dataset, with a warning that names a missing one', async () => {
    const parts = ['a', 'b'].map((name, at) =>
      written(`f["y"] = [${at + 1}]`, join(scratch, `part-${name}.h5`)),
    );
    const file = written(`
layout = h5py.VirtualLayout((2,), "i8")
for at, name in enumerate("ab"): layout[at] = h5py.VirtualSource(f"part-{name}.h5", "y", (1,))
f.create_virtual_dataset("x", layout, fillvalue=-1)`);
    expect(await h5desk(['cat', file, '/x', '--format', 'csv'])).toMatchObject({
      stdout: 'value\n1\n2\n',
      stderr: '',
    });

    rmSync(parts[1]);

    const { stdout, stderr } = await h5desk(['cat', file, '/x', '--format', 'csv']);
    expect([stdout, stderr]).toEqual([
      'value\n1\n-1\n',
      expect.stringContaining('the file part-b.h5 is missing'),
    ]);
    expect((await (await open(file)).request('describe', { path: '/x' })).warnings).toEqual([
      expect.stringContaining('part-b.h5'),
    ]);
  });

  it('hold external storage, which is read outside the folder only with consent', async () => {
    mkdirSync(join(scratch, 'own'));
    for (const name of ['own/near.bin', 'far.bin'])
      writeFileSync(join(scratch, name), Buffer.of(4, 5));
    const code =
      'for name, raw in (("near", "near.bin"), ("far", "../far.bin")): f.create_dataset(name, (2,), "u1", external=[(raw, 0, 2)])';
    const document = await open(written(code, join(scratch, 'own/file.h5')));

    expect(await document.rows('/near')).toEqual([[4], [5]]);
    await expect(document.rows('/far')).rejects.toMatchObject({ code: 'outsideStorage' });

    await document.request('allowOutsideStorage');
    expect(await document.rows('/far')).toEqual([[4], [5]]);
  });
});

it('a group that holds its own parent gives a finite tree, search and dump', async () => {
  const file = written('f.create_group("a/b")\nf["a/b/up"] = f["a"]');
  const document = await open(file);

  expect(await list(document, '/a/b')).toMatchObject([{ name: 'up', cycle: '/a' }]);
  expect(await document.request('find', { query: '*' })).toEqual({ matches: 3, complete: true });
  expect((await h5desk(['dump', file])).stdout.trimEnd().split('\n')).toHaveLength(4);
});

describe('layouts', () => {
  it('keep the word nan apart from a gap, and give the stored values under --raw', async () => {
    const file = stored(
      'pd.DataFrame({"a": ["nan", None]}).to_hdf(path, key="df", format="table", nan_rep="__gap__")',
    );

    expect(await jsonl(file, '/df')).toEqual(['{"index":0,"a":"nan"}', '{"index":1,"a":null}']);
    expect((await jsonl(file, '/df', '--raw'))[1]).toBe(
      '{"index":1,"values_block_0[0]":"__gap__"}',
    );
  });

  it('show an object of an unknown class by its name', async () => {
    const file = stored(
      'import argparse\npd.Series([argparse.Namespace(a=1), 2]).to_hdf(path, key="s")',
    );
    expect(await jsonl(file, '/s')).toEqual([
      '{"index":0,"values":"argparse.Namespace"}',
      '{"index":1,"values":2}',
    ]);
  });

  it('make a frame one node of the tree', async () => {
    const file = stored(
      'pd.DataFrame({"a": [1, 2, 3], "b": 0.5}).to_hdf(path, key="df", format="table")',
    );
    expect(await list(await open(file), '/')).toEqual([
      { name: 'df', path: '/df', kind: 'table', label: 'pandas table', shape: [3, 2] },
    ]);
  });

  it('show an old Panel as a long table', async () => {
    const file = stored(`
with tables.open_file(path, "w") as f:
    group = f.create_group("/", "panel")
    group._v_attrs.pandas_type, group._v_attrs.ndim, group._v_attrs.nblocks = "wide", 3, 1
    for key, labels in (("axis0", [b"p", b"q"]), ("axis1", [10, 20]), ("axis2", [b"a", b"b", b"c"]), ("block0_items", [b"q", b"p"])):
        group._v_attrs[f"{key}_variety"] = "regular"
        f.create_array(group, key, np.array(labels)).attrs.kind = "integer" if key == "axis1" else "string"
    f.create_array(group, "block0_values", np.arange(12).reshape(2, 2, 3).T.copy()).attrs.transposed = True`);

    expect(await jsonl(file, '/panel', '--start', '2', '--stop', '4')).toEqual([
      '{"major_axis":10,"minor_axis":"c","p":8,"q":2}',
      '{"major_axis":20,"minor_axis":"a","p":9,"q":3}',
    ]);
  });

  it('give way to the stored values, with the reason, where they cannot be decoded', async () => {
    const document = await open(
      written(`
f.create_group("df").attrs["pandas_type"] = "frame"
f["df/axis0"] = f["object"] = [1]
f["object"].attrs["MATLAB_class"] = "datetime"`),
    );
    const describe = (path) => document.request('describeTable', { view: { path, mode: 'auto' } });

    await expect(describe('/df')).rejects.toThrow(
      '/df cannot be shown as pandas fixed frame: its index axis1',
    );
    expect(await list(document, '/')).toMatchObject([
      { name: 'df', members: 1 },
      { name: 'object' },
    ]);
    expect(await describe('/object')).toMatchObject({
      layout: null,
      layoutError: expect.stringContaining('"datetime"'),
    });
  });

  it('join a group of equally long datasets on request', async () => {
    const file = written('f["g/a"], f["g/b"] = [1, 2], [0.5, 1.5]');

    expect(await (await open(file)).request('describe', { path: '/g' })).toMatchObject({
      kind: 'group',
      offersColumns: true,
    });
    expect(await jsonl(file, '/g')).toEqual(['{"a":1,"b":0.5}', '{"a":2,"b":1.5}']);
  });

  it("show MATLAB's arrays the way round that MATLAB does", async () => {
    const file = join(scratch, 'workspace.mat');
    python(
      `
import sys, hdf5storage, numpy as np
cell = np.array([[1.5, "text", np.arange(3.0), np.zeros((9, 9))]], object)
people = np.array([("Ada", 36.0), ("Bo", 7.0)], [("name", object), ("age", object)])
variables = {"m": np.arange(6.0).reshape(2, 3), "pages": np.arange(12, dtype="i2").reshape(2, 3, 2), "text": "é日本",
    "flags": np.array([[True, False]]), "z": np.array([[1 + 2j]]), "none": np.zeros((0, 3)), "cell": cell,
    "people": people, "options": {"size": 2.0}}
hdf5storage.savemat(sys.argv[1], variables, store_python_metadata=False)`,
      [file],
    );
    const document = await open(file);

    expect(await document.rows('/m')).toEqual([
      [0, 1, 2],
      [3, 4, 5],
    ]);
    expect(await document.rows('/pages')).toEqual([
      [0, 2, 4],
      [6, 8, 10],
    ]);
    expect(await document.rows('/text')).toEqual([['é日本']]);
    expect(await document.rows('/flags')).toEqual([[true, false]]);
    expect(await jsonl(file, '/z')).toEqual(['{"0":{"r":1,"i":2}}']);
    expect(await document.rows('/none')).toEqual([]);
    expect(await document.rows('/cell')).toEqual([
      [1.5, 'text', [0, 1, 2], { path: expect.stringMatching(/^\/#refs#\//) }],
    ]);
    expect(await jsonl(file, '/people')).toEqual([
      '{"name":"Ada","age":36}',
      '{"name":"Bo","age":7}',
    ]);
    expect(await list(document, '/')).toContainEqual(
      expect.objectContaining({ name: 'options', browsable: true, members: 1 }),
    );
  });
});
