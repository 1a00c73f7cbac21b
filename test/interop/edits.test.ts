import { randomUUID } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { editFile, hashOf, scratchFolder } from '../engine';
import { python, withH5py } from '../python';

const scratch = scratchFolder();
const [original, other] = ['original.h5', 'other.h5'].map((name) => join(scratch, name));

beforeAll(() => {
  withH5py(other, 'w', 'f["y"] = [1, 2]');
  withH5py(
    original,
    'w',
    `
for code in ("u1", "<i4", ">i8", "<u8", "<f2", ">f4", "<f8", "g", "S8", "?", "<c8", "V2"): f.create_dataset(code, (2,), code)
f["cube"] = np.zeros((2, 3, 4))
f["scalar"] = 1
f.create_dataset("enum", (2,), h5py.enum_dtype({"RED": 0, "BLUE": 7}, "u1"))
f.create_dataset("text", data=[b"a", b"caf\\xe9"], dtype=h5py.string_dtype("ascii"))
f.create_dataset("ragged", (2,), h5py.vlen_dtype("i2"))
row = np.dtype([("pos", [("x", ">f4"), ("y", "g")]), ("v", "i2", 3), ("name", h5py.string_dtype()), ("to", h5py.ref_dtype)])
f["rows"] = np.array([((1, np.longdouble(1) / 3), [1, 2, 3], b"\\xe9", f["cube"].ref)], row)
f.attrs.update(small=np.int8(1), single=np.float32(1), fixed=np.bytes_("ab"), text="a", list=np.arange(3, dtype="u2"))
f["far"] = h5py.ExternalLink("other.h5", "/y")
layout = h5py.VirtualLayout((2,), "i8")
layout[:] = h5py.VirtualSource("other.h5", "y", (2,))
f.create_virtual_dataset("virtual", layout)
f.create_dataset("outside", (2,), "u1", external=[("other.h5", 0, 2)])`,
  );
});

function freshCopy() {
  const copy = join(scratch, `${randomUUID()}.h5`);
  copyFileSync(original, copy);
  return copy;
}

const set = (path, value, place = '"index":[1]') =>
  `{"op":"set","path":"${path}",${place},"value":${value}}`;
const setAttribute = (name, value, more = '') =>
  `{"op":"setAttribute","path":"/","name":"${name}","value":${value}${more}}`;
const ATTRIBUTE =
  'a = f.attrs[sys.argv[2]]; print(f.attrs.get_id(sys.argv[2]).dtype.str, np.asarray(a).tolist())';

describe('set', () => {
  it.each([
    [set('u1', 255), 'f["u1"][:]', '[0, 255]'],
    [set('<i4', '-2e3'), 'f["<i4"][:]', '[0, -2000]'],
    [set('>i8', '9007199254740993'), 'f[">i8"][:]', '[0, 9007199254740993]'],
    [set('<u8', '18446744073709551615'), 'f["<u8"][:]', '[0, 18446744073709551615]'],
    [set('<f2', 0.1), 'f["<f2"][1] == np.float16(0.1)', 'True'],
    [set('>f4', '"-Infinity"'), 'f[">f4"][:]', '[0.0, -inf]'],
    [set('<f8', '-0.0'), 'f["<f8"][:]', '[0.0, -0.0]'],
    [set('g', 0.1), 'f["g"][1] == np.longdouble("0.1")', 'True'],
    [set('S8', '"12345678"'), 'f["S8"][:]', "[b'', b'12345678']"],
    [set('?', true), 'f["?"][:]', '[False, True]'],
    [set('<c8', '{"r":1,"i":-2}'), 'f["<c8"][:]', '[0j, (1-2j)]'],
    [set('V2', '"beef"'), 'f["V2"][1].tobytes().hex()', 'beef'],
    [set('enum', '"BLUE"'), 'f["enum"][:]', '[0, 7]'],
    [set('ragged', '[4,5]'), 'f["ragged"][1]', '[4, 5]'],
    [set('scalar', 5, '"index":[]'), 'f["scalar"][()]', '5'],
    [set('cube', 5, '"index":[1,0,3]'), 'np.argwhere(f["cube"][:] == 5)', '[[1, 0, 3]]'],
    [
      set('text', '"日本"', '"row":0'),
      'f["text"][:] == ["日本".encode(), b"caf\\xe9"]',
      '[True, True]',
    ],
  ])('%s is what h5py then reads', async (command, expression, expected) => {
    const file = freshCopy();

    expect(await editFile(file, command)).toMatchObject({ status: 0, stderr: '' });

    expect(withH5py(file, 'r', `print(np.asarray(${expression}).tolist())`)).toBe(expected);
  });

  it('leaves the other fields of a record exactly as they were', async () => {
    const file = freshCopy();

    await editFile(
      file,
      set('rows', 2.5, '"row":0,"column":"pos.x"'),
      set('rows', -1, '"row":0,"column":"v[2]"'),
    );

    const check =
      'r = f["rows"][0]; print(r["pos"]["x"], r["pos"]["y"] == np.longdouble(1) / 3, r["v"], r["name"], f[r["to"]].name)';
    expect(withH5py(file, 'r', check)).toBe("2.5 True [ 1  2 -1] b'\\xe9' /cube");
  });
});

describe('setAttribute', () => {
  it.each([
    ['small', '-7', '', '|i1 -7'],
    ['single', '2', '', '<f4 2.0'],
    ['fixed', '"longer"', '', "|S6 b'longer'"],
    ['text', '"é"', '', '|O é'],
    ['list', '[5,6,7,8]', '', '<u2 [5, 6, 7, 8]'],
    ['small', '300', ',"type":">u4"', '>u4 300'],
    ['new', '18446744073709551615', '', '<u8 18446744073709551615'],
    ['new', '[[1,2.5]]', '', '<f8 [[1.0, 2.5]]'],
    ['new', 'true', '', '|b1 True'],
  ])('%s = %s%s has the type and value that h5py expects', async (name, value, more, expected) => {
    const file = freshCopy();

    expect(await editFile(file, setAttribute(name, value, more))).toMatchObject({ status: 0 });

    expect(withH5py(file, 'r', ATTRIBUTE, name)).toBe(expected);
  });

  it('keeps a netCDF-4 file readable by netCDF4', async () => {
    const file = join(scratch, 'survey.nc');
    const open = 'import sys, netCDF4\nf = netCDF4.Dataset(sys.argv[1], sys.argv[2])\n';
    python(
      `${open}f.title = "old"; f.count = 1; f.createDimension("x", 1); f.createVariable("x", "f4", "x").units = "m"; f.close()`,
      [file, 'w'],
    );

    await editFile(file, setAttribute('title', '"a longer title, é"'), setAttribute('count', 2), {
      op: 'setAttribute',
      path: '/x',
      name: 'units',
      value: 'km',
    });

    expect(
      python(`${open}print(f.title, f.count, f["x"].units, f.ncattrs())`, [file, 'r']),
    ).toMatch(/^a longer title, é 2 km \[('title', 'count'|'count', 'title')\]\n$/);
  });
});

it.each([
  [set('u1', 300), '/u1[1]: 300 does not fit uint8 (0 to 255)'],
  [
    set('<i4', 1.5),
    '1.5 is not a whole number, so it does not fit int32 (-2147483648 to 2147483647)',
  ],
  [set('<u8', -1), '-1 does not fit uint64 (0 to 18446744073709551615)'],
  [set('>f4', '1e39'), '1e39 does not fit float32'],
  [set('<f2', '1e-9'), 'so small that it would become 0'],
  [set('<f8', '"1"'), '"1" is not a number'],
  [set('S8', '"123456789"'), 'takes 9 bytes and does not fit text(8)'],
  [set('S8', '"1234567é"'), 'takes 9 bytes'],
  [set('text', '"a\\u0000b"'), 'holds a NUL character'],
  [set('enum', '"GREEN"'), 'is not one of BLUE, RED'],
  [set('u1', 1, '"index":[2]'), 'the index lies outside the shape [2]'],
  [set('rows', 1, '"row":0,"column":"z"'), 'there is no column "z"; the columns are pos.x'],
  [set('absent', 1), '/absent does not exist'],
  [setAttribute('small', 128), 'attribute "small": 128 does not fit int8'],
  [setAttribute('new', '[1,[2]]'), 'is not a whole number'],
  [set('far', 5), 'other.h5 as /y; open that file to edit it'],
  [set('virtual', 5), 'it is a virtual dataset; edit its sources, such as y in other.h5'],
  [set('outside', 5), 'its values are stored outside the HDF5 file'],
])('%s is refused, and no file changes', async (command, reason) => {
  const file = freshCopy();
  const before = [file, other].map(hashOf);

  const { status, stderr } = await editFile(file, set('u1', 1), command);

  expect(stderr).toContain('line 2: ');
  expect(stderr).toContain(reason);
  expect([status, ...[file, other].map(hashOf)]).toEqual([2, ...before]);
});
