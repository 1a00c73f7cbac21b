import { randomUUID } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  applyAll,
  editFile,
  expectRefused,
  h5desk,
  hashOf,
  scratchFolder,
  startEngine,
} from '../engine';
import { python, pythonModule, startPython, withH5py } from '../python';

const scratch = scratchFolder();
const original = join(scratch, 'original.h5');

beforeAll(() => {
  withH5py(
    original,
    'w',
    `
g = f.create_group("g")
g["x"], g["data"], f["outside"] = np.arange(3.0), np.arange(6).reshape(3, 2), [7, 8]
f["twin"] = g["data"]
g["x"].make_scale("x"); f["outside"].make_scale("y")
g["data"].dims[0].attach_scale(g["x"]); g["data"].dims[1].attach_scale(f["outside"])
g["rows"] = np.array([(1, g["data"].ref), (2, f["outside"].ref), (3, g.ref)], [("n", "i4"), ("to", h5py.ref_dtype)])
g["line"] = np.arange(10)
g.attrs["region"] = g["line"].regionref[2:4]
g["soft"] = h5py.SoftLink("/nowhere")
f["big"] = [2**53 + 1, 300]
f["half"] = [1.0, 1.5]
f.create_dataset("sparse", (5000, 5000), "u1", chunks=(500, 500))[0, 0] = 1`,
  );
});

function freshCopy() {
  const copy = join(scratch, `${randomUUID()}.h5`);
  copyFileSync(original, copy);
  return copy;
}

async function newFile() {
  const file = join(scratch, `${randomUUID()}.h5`);
  expect(await h5desk(['new', file])).toMatchObject({ status: 0 });
  return file;
}

/** Where the references and the scales of a copy of the group lead. */
const TARGETS = `g = f[sys.argv[2]]
print([f[to].name if to else None for to in g["rows"]["to"]], f[g.attrs["region"]].name, g["line"][g.attrs["region"]])
print([[scale.name for scale in axis.values()] for axis in g["data"].dims], h5py.h5ds.is_attached(g["data"].id, g["x"].id, 0))`;

describe('references and scales', () => {
  it('lead to the copies in another file, which leaves the first untouched', async () => {
    const [file, before] = [await newFile(), hashOf(original)];

    await applyAll(file, { op: 'copy', path: '/g', to: '/h', fromFile: 'original.h5' });

    expect(withH5py(file, 'r', TARGETS, 'h')).toBe(
      "['/h/data', None, '/h'] /h/line [2 3]\n[['/h/x'], []] True",
    );
    expect(hashOf(original)).toBe(before);
  });

  it('lead to the copies in the same file, or else where they led', async () => {
    const file = freshCopy();

    await applyAll(file, { op: 'copy', path: '/g', to: '/h' });

    const shared =
      '\nprint(*(h5py.h5ds.is_attached(f[name].id, f["outside"].id, 1) for name in ("g/data", "h/data")))';
    expect(withH5py(file, 'r', TARGETS + shared, 'h')).toBe(
      "['/h/data', '/outside', '/h'] /h/line [2 3]\n[['/h/x'], ['/outside']] True\nTrue True",
    );
  });

  it('follow a dataset that is written anew, as do its hard links', async () => {
    const file = freshCopy();

    await applyAll(
      file,
      ...['g/data', 'g/x', 'g/line'].map((path) => ({
        op: 'convert',
        path,
        type: '>f4',
        compression: 'gzip',
      })),
      { op: 'addColumn', path: 'g/rows', name: 'word', value: 'é' },
      { op: 'setAttribute', path: 'g', name: 'long', value: Array(20_000).fill(1) },
    );

    const more =
      '\nprint(f["twin"] == g["data"], f["twin"].dtype, g["rows"]["word"][2].decode(), g.attrs["long"].sum(), list(g))';
    expect(withH5py(file, 'r', TARGETS + more, 'g')).toBe(
      "['/g/data', '/outside', '/g'] /g/line [2. 3.]\n[['/g/x'], ['/outside']] True\nTrue >f4 é 20000 ['data', 'line', 'rows', 'soft', 'x']",
    );
  });

  it('are emptied when their target is deleted, unless it has another name', async () => {
    const file = freshCopy();

    await applyAll(
      file,
      { op: 'delete', path: '/outside' },
      { op: 'delete', path: '/twin' },
      { op: 'createGroup', path: '/new' },
    );

    expect(withH5py(file, 'r', TARGETS, 'g')).toBe(
      "['/g/data', None, '/g'] /g/line [2 3]\n[['/g/x'], []] True",
    );
  });

  it('can be set by path', async () => {
    const file = freshCopy();

    await applyAll(
      file,
      { op: 'set', path: 'g/rows', row: 0, column: 'to', value: '/big' },
      { op: 'set', path: 'g/rows', row: 1, column: 'to', value: null },
      {
        op: 'setAttribute',
        path: 'g',
        name: 'region',
        value: { path: '/g/line', selection: '[7:10]' },
      },
    );

    expect(withH5py(file, 'r', TARGETS, 'g')).toContain("['/big', None, '/g'] /g/line [7 8 9]");
  });
});

describe('netCDF4', () => {
  const OPEN = 'import sys, netCDF4\nf = netCDF4.Dataset(sys.argv[1], "a")\n';

  it('reads variables that were converted, renamed, copied and deleted', async () => {
    const file = join(scratch, 'variables.nc');
    pythonModule('makers.netcdf', [file]);
    python(
      `${OPEN}g = f.createGroup("g"); g.createDimension("k", 2); g.createVariable("v", "i4", ("k", "y"))[:] = [[1, 2], [3, 4]]; f.close()`,
      [file],
    );

    await applyAll(
      file,
      { op: 'convert', path: 'single', type: 'int32', chunks: [1, 2, 3] },
      { op: 'convert', path: 'time', type: 'int64' },
      { op: 'move', path: 'ranged', to: 'limited' },
      { op: 'copy', path: 'g', to: 'h' },
      { op: 'delete', path: 'double' },
      { op: 'createGroup', path: 'mine' },
    );

    const code = `${OPEN}print(f["single"].dimensions, f["single"]._FillValue.dtype, f["single"][1, 1], f["time"].dtype, f["limited"][:], "double" in f.variables)
print(f["h/v"].dimensions, f["h/v"][:].tolist(), f["h/v"].get_dims()[0].group().name, f["g/v"].get_dims()[0].group().name)
f["mine"].createVariable("new", "f4", "time"); f.close()`;
    expect(python(code, [file])).toBe(
      "('time', 'y', 'x') int32 [-- -- --] int64 [-- 0 10 --] False\n('k', 'y') [[1, 2], [3, 4]] h g\n",
    );

    await expectRefused(file, [
      [{ op: 'delete', path: 'x' }, '/x is a netCDF dimension of /single'],
      [{ op: 'deleteRows', path: 'limited', stop: 1 }, 'cannot be changed, only its values'],
    ]);
  });
});

describe('storage', () => {
  it.each(['gzip 9', 'lzf', 'zstd', 'lz4', 'bzip2', 'blosc:zstd 3', 'blosc2:lz4'])(
    'with %s is smaller, and h5py reads it',
    async (compression) => {
      const file = await newFile();
      await applyAll(
        file,
        {
          op: 'createDataset',
          path: 'd',
          type: 'int16',
          shape: [300, 200],
          fill: 3,
          chunks: [7, 9],
          compression,
        },
        { op: 'fill', path: 'd', columns: [5], value: 4 },
        { op: 'convert', path: 'd', type: '>f8', chunks: [64, 64] },
      );

      const code =
        'import hdf5plugin\nd = f["d"]; print(d[:].sum(), d.fillvalue, d.chunks, d.id.get_storage_size() < d.nbytes / 4)';
      expect(withH5py(file, 'r', code)).toBe('180300.0 3.0 (64, 64) True');
    },
  );

  it('that was never written stays so', async () => {
    const file = freshCopy();
    await applyAll(file, { op: 'convert', path: 'sparse', type: 'uint16' });
    expect(
      withH5py(file, 'r', 'print(f["sparse"][0, :2], f["sparse"].id.get_storage_size() < 10**7)'),
    ).toBe('[1 0] True');
  });
});

it('an attribute is changed on its own object, whatever the root has by that name', async () => {
  const file = freshCopy();
  withH5py(file, 'a', 'for name in ("/", "g", "half"): f[name].attrs["n"] = 1');

  await applyAll(file, { op: 'setAttribute', path: 'half', name: 'n', value: 2 });

  expect(withH5py(file, 'r', 'print(*(f[name].attrs["n"] for name in ("/", "g", "half")))')).toBe(
    '1 1 2',
  );
});

it('an attribute may be larger than 64 KiB', async () => {
  const file = freshCopy();
  const value = Array.from({ length: 300 }, (_, row) => Array(100).fill(row));

  await applyAll(
    file,
    { op: 'setAttribute', path: 'twin', name: 'grid', value },
    { op: 'renameAttribute', path: 'twin', name: 'grid', to: 'é' },
  );

  expect(withH5py(file, 'r', 'print(f["g/data"].attrs["é"].shape, f["g/data"][2])')).toBe(
    '(300, 100) [4 5]',
  );
  await applyAll(await newFile(), { op: 'setAttribute', path: '/', name: 'grid', value });
  await expectRefused(file, [
    [{ op: 'setAttribute', path: '/', name: 'grid', value }, 'at most 64 KiB'],
  ]);
});

it('what would lose or muddle values is refused with the reason', () =>
  expectRefused(freshCopy(), [
    [
      { op: 'convert', path: 'big', type: 'float64' },
      '/big[0]: 9007199254740993 would lose digits as f64',
    ],
    [{ op: 'convert', path: 'big', type: 'uint8' }, 'does not fit uint8 (0 to 255)'],
    [{ op: 'convert', path: 'half', type: 'int32' }, '/half[1]: 1.5 is not a whole number'],
    [{ op: 'convert', path: 'half', compression: 'rar' }, '"rar" is not a compression'],
    [{ op: 'deleteRows', path: 'g/line', stop: 1 }, 'a region reference in /g points into it'],
    [{ op: 'resize', path: 'g/data', shape: [4, 2] }, 'through dimension scales'],
    [
      { op: 'deleteAttribute', path: 'g/x', name: 'REFERENCE_LIST' },
      'must agree with an attribute at the other end',
    ],
    [{ op: 'move', path: 'g', to: 'g/inner/g' }, 'a group cannot be moved into itself'],
    [{ op: 'move', path: 'big', to: 'half' }, '/half already exists'],
    [{ op: 'createGroup', path: 'big/inner' }, '/big is not a group'],
    [{ op: 'delete', path: '/' }, 'the root group must stay'],
    [{ op: 'deleteRows', path: 'half' }, 'give "where", "start" or "stop"'],
    [{ op: 'deleteRows', path: 'half', stop: 3 }, "do not lie within the table's 2 rows"],
    [
      { op: 'addColumn', path: 'g/rows', name: 'm', expression: 'nn + 1' },
      'there is no column nn; did you mean n?',
    ],
    [{ op: 'clearWriterMark' }, 'is not marked as open for writing'],
  ]));

it('a copy takes the unsaved edits of the open file that it comes from', async () => {
  const engine = startEngine();
  const [from, file] = [freshCopy(), await newFile()];
  const [source, target] = [await engine.open(from), await engine.open(file)];
  await source.edit({ op: 'set', path: 'half', index: [0], value: 9 });

  await target.edit({ op: 'copy', path: 'half', to: 'half', fromFile: from });
  await target.request('save');

  expect(withH5py(file, 'r', 'print(f["half"][:])')).toBe('[9.  1.5]');
  await expect(target.edit({ op: 'copy', path: 'g', to: 'g', fromFile: original })).rejects.toThrow(
    'is not open in this window',
  );
});

it.each(['', 'f.swmr_mode = True'])(
  'the mark of a writer that was killed can be cleared (%s)',
  async (mode) => {
    const file = join(scratch, `${randomUUID()}.h5`);
    const code = `import sys, h5py
f = h5py.File(sys.argv[1], "w", libver="latest"); d = f.create_dataset("x", data=[1, 2], maxshape=(None,))
${mode}
d.resize((90,)); d[89] = 5; f.flush()
for line in sys.stdin: print("open")`;
    const writer = startPython(code, [file]);
    await writer.ask();
    await writer.stop('SIGKILL');
    expect(() => withH5py(file, 'a', '')).toThrow('already open for write');
    await expectRefused(file, [[{ op: 'createGroup', path: 'g' }, 'mark']]);

    const { status } = await editFile(
      file,
      { op: 'clearWriterMark' },
      { op: 'createGroup', path: 'g' },
    );

    expect(status).toBe(0);
    expect(withH5py(file, 'a', 'print(f["x"][[0, 89]], list(f))')).toBe("[1 5] ['g', 'x']");
  },
);

describe('a copy in another file', () => {
  const [from, to] = [join(scratch, 'lender.h5'), join(scratch, 'borrower.h5')];
  beforeAll(() => {
    withH5py(to, 'w', 'f["x"] = [9, 9]');
    withH5py(
      from,
      'w',
      `
names = f.create_dataset("g/names", (3,), h5py.string_dtype(), fillvalue="none", chunks=(2,), maxshape=(None,))
names[0] = "é"
f["g/twin"] = names
f["g/rows"] = [1, 2, 3]
f["g/rows"].make_scale()
names.dims[0].attach_scale(f["g/rows"])
f["x"] = [1, 2]
layout = h5py.VirtualLayout((2,), "i8")
layout[:] = h5py.VirtualSource(".", "/x", (2,))
f.create_virtual_dataset("view", layout)`,
    );
  });

  it('keeps a fill value of variable length', async () => {
    await applyAll(to, { op: 'copy', path: '/g', to: '/h', fromFile: from });

    const code =
      'n = f["h/names"]; n.resize((4,)); print(n.asstr()[:], n.fillvalue, n == f["h/twin"], n.dims[0][0].name, *f["h"])';
    expect(withH5py(to, 'a', code)).toBe(
      "['é' 'none' 'none' 'none'] b'none' True /h/rows names rows twin",
    );
  });

  it('is refused where a virtual dataset would show the values of that file', () =>
    expectRefused(to, [
      [
        { op: 'copy', path: '/view', to: '/view', fromFile: from },
        'would not find the values of /x',
      ],
    ]));
});
