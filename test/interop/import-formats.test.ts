import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { RICH } from './rich-frame';
import { workshop } from './workshop';

const { at, py, oldPy, write, done, refused, run } = workshop(`${RICH}\nimport scipy.io`);
const rowsOf = async (file, path) =>
  (await run('cat', file, path, '--format', 'jsonl')).stdout.trim().split('\n');

describe('Parquet and Arrow', () => {
  it('keep every type of a frame, with its index', async () => {
    await py`
      framed = RICH.set_index(["small", "at"])
      framed.to_parquet("a.parquet", compression="zstd", row_group_size=2)
      for codec in "uncompressed", "lz4", "zstd": feather.write_feather(framed, f"{codec}.feather", compression=codec, chunksize=2)
      table = pa.Table.from_pandas(framed)
      with pa.ipc.new_stream("a.arrows", table.schema) as stream: stream.write_table(table)
      RICH[:0].to_parquet("none.parquet")
      RICH[:0].to_feather("none.feather")`;
    const names = ['a.parquet', 'uncompressed.feather', 'lz4.feather', 'zstd.feather', 'a.arrows'];
    for (const [number, name] of names.entries())
      expect(await done('import', `./${name}`, './arrow.h5', `/t${number}`)).toBe('');
    await py`for number in range(${names.length}): same(pd.read_hdf("arrow.h5", f"t{number}"), framed)`;

    for (const name of ['parquet', 'feather'])
      await done('import', `./none.${name}`, './arrow.h5', `/${name}`);
    await py`for key in "parquet", "feather": equal(list(pd.read_hdf("arrow.h5", key)), list(RICH))`;
  });

  it('keep what pandas has no type for, or say what became of it', async () => {
    await py`
      table = pa.table({
          "n": [2**60 + 1, None], "d": pa.array([decimal.Decimal("-0.10"), None], pa.decimal128(20, 2)), "day": [datetime.date(2024, 1, 2), None],
          "pos": [{"x": 1.5}, None], "list": [[2**60 + 1], []], "raw": [b"\xff", None], "view": pa.array(["a" * 20, None], pa.string_view()),
          "half": np.array([0.5, 1], "f2"), "clock": [datetime.time(1, 2, 3), None], "coded": pa.array([7, None]).dictionary_encode(),
      })
      table = table.cast(table.schema.set(0, pa.field("n", pa.int64(), metadata={"unit": "m"})))
      pq.write_table(table, "odd.parquet")
      feather.write_feather(table, "odd.feather")`;
    for (const name of ['parquet', 'feather']) {
      expect(
        await done('import', `./odd.${name}`, './odd.h5', `/${name}`, '--layout', 'vaex'),
      ).toContain('"d" has decimals of more digits than a float holds');
      expect(await rowsOf('./odd.h5', `/${name}`)).toEqual([
        '{"n":1152921504606846977,"d":"-0.10","day":"2024-01-02T00:00:00","pos.x":1.5,"list":"[1152921504606846977]","raw":"ff","view":"aaaaaaaaaaaaaaaaaaaa","half":0.5,"clock":"01:02:03.000000","coded":7}',
        '{"n":null,"d":null,"day":null,"pos.x":null,"list":"[]","raw":null,"view":null,"half":1,"clock":null,"coded":null}',
      ]);
    }
    await oldPy`equal(str(vaex.open("odd.h5", group="/parquet").unit("n")), "m")`;
  });

  it('join files whose types differ in the wider type', async () => {
    await py`
      pd.DataFrame({"a": np.array([1], "i1"), "b": [1]}).to_parquet("p1.parquet")
      pd.DataFrame({"a": np.array([200], "u1"), "b": [0.5]}).to_parquet("p2.parquet")`;
    await done('import', './p?.parquet', './wider.h5', '/t');
    await py`same(pd.read_hdf("wider.h5"), pd.DataFrame({"a": np.array([1, 200], "i2"), "b": [1, 0.5]}))`;
  });
});

it('reads a table of SQLite, whatever its cells hold', async () => {
  await py`
    with sqlite3.connect("a.db") as database:
        pd.DataFrame({"z": [0]}).to_sql("first", database)
        frame = pd.DataFrame({"n": [2**62 + 1, 2], "x": [1.0, None], "s": ["007", None], "at": pd.to_datetime(["2024-01-02 03:04:05", None]).as_unit("ns")})
        frame.to_sql('my "table"', database)
        database.executescript("CREATE TABLE mixed (v INTEGER); INSERT INTO mixed VALUES (1), ('two'), (x'ff');")`;
  await done('import', './a.db', './sqlite.h5', '/t', '--part', 'my "table"');
  await py`same(pd.read_hdf("sqlite.h5"), frame)`;

  expect(await done('import', './a.db', './sqlite.h5', '/mixed')).toContain('binary values');
  await py`equal(pd.read_hdf("sqlite.h5", "mixed").v.tolist(), ["1", "two", "ff"])`;
  expect(await refused('import', './a.db', './sqlite.h5', '/no', '--part', 'third')).toContain(
    'it has no table "third", but "first"',
  );
});

describe('NumPy', () => {
  it('keeps the type and the shape of arrays, in either order', async () => {
    await py`
      cube = np.arange(2 * 700 * 900).reshape(2, 700, 900)
      arrays = {
          "cube": cube.astype(">i4"), "turned": np.asfortranarray(cube.astype("f8")), "flags": np.array([True, False]), "half": np.array([0.5], "f2"),
          "complex": np.array([1 + 2j], "c8"), "bytes": np.array([b"ab", b""]), "one": np.float32(3), "none": np.zeros((0, 3)),
      }
      np.savez_compressed("all.npz", **arrays)
      for number in 1, 2: np.save(f"turned{number}.npy", arrays["turned"] * number)`;
    await done('import', './all.npz', './arrays.h5', '/all');
    await done('import', './turned?.npy', './arrays.h5', '/joined', '--compression', 'gzip 1');
    await py`
      with h5py.File("arrays.h5") as file:
          for name, array in arrays.items(): same_array(file["all"][name][()], array)
          same_array(file["joined"][:], np.concatenate([cube, 2.0 * cube]))
          equal(file["joined"].compression, "gzip")`;
  });

  it('makes tables of records, and of arrays where asked', async () => {
    await py`
      kind = np.dtype([("n", ">i2"), ("näme 日", "U3"), ("at", "M8[h]"), ("pos", [("x", "f4")]), ("v", "u1", (2,))], align=True)
      np.save("records.npy", np.array([(1, "é😀", "2024-01-02T03", (0.5,), (7, 8)), (2, "", "NaT", (1,), (9, 0))], kind))
      np.save("matrix.npy", np.asfortranarray([[1, 2], [3, 4]]))
      np.savez("columns.npz", a=[1, 2], b=["x", "y"])
      np.save("objects.npy", np.array([{}]))`;
    await done('import', './records.npy', './tables.h5', '/records');
    await done('import', './matrix.npy', './tables.h5', '/matrix', '--layout', 'pandas');
    await done('import', './columns.npz', './tables.h5', '/columns');
    await py`
      got = lambda key: pd.read_hdf("tables.h5", key).to_dict("list")
      equal(got("records"), {"n": [1, 2], "näme 日": ["é😀", ""], "at": [pd.Timestamp("2024-01-02 03:00"), pd.NaT], "pos.x": [0.5, 1], "v[0]": [7, 9], "v[1]": [8, 0]})
      equal(got("matrix"), {"column_1": [1, 3], "column_2": [2, 4]})
      equal(got("columns"), {"a": [1, 2], "b": ["x", "y"]})`;
    expect(await refused('import', './objects.npy', './tables.h5', '/no')).toContain(
      'Python objects as a pickle',
    );
  });
});

it('reads raw values and the records of Fortran', async () => {
  await py`
    grid = np.arange(24, dtype=">f4").reshape(2, 3, 4)
    open("a.bin", "wb").write(b"head" + grid.tobytes())
    for size in 4, 8:
        with scipy.io.FortranFile(f"f{size}.dat", "w", f">u{size}") as file:
            for plane in grid.T: file.write_record(plane)
    np.array([(1, 0.5), (2, 1.5)], "<i4,<f8").tofile("rows.bin")`;
  const floats = ['--element-type', 'float32', '--byte-order', 'big'];
  await done(
    'import',
    './a.bin',
    './raw.h5',
    '/plain',
    ...floats,
    '--shape',
    '-1,3,4',
    '--offset',
    '4',
  );
  for (const size of ['4', '8'])
    await done(
      'import',
      `./f${size}.dat`,
      './raw.h5',
      `/f${size}`,
      ...floats,
      '--shape',
      '2,3,4',
      '--order',
      'F',
      '--record-marker',
      size,
    );
  await done('import', './rows.bin', './raw.h5', '/rows', '--element-type', 'id:int32,x:float64');
  await py`
    with h5py.File("raw.h5") as file:
        for name in "plain", "f4", "f8": same_array(file[name][:], grid)
    equal(pd.read_hdf("raw.h5", "rows").to_dict("list"), {"id": [1, 2], "x": [0.5, 1.5]})`;

  expect(
    await refused('import', './a.bin', './raw.h5', '/no', ...floats, '--shape', '2,3,4'),
  ).toContain('it has 100 bytes of values, which do not make the shape [2, 3, 4]');
  expect(
    await refused('import', './f8.dat', './raw.h5', '/no', ...floats, '--record-marker', '4'),
  ).toContain('record 1: its two markers differ');
  expect(await refused('import', './a.bin', './raw.h5', '/no')).toContain('--element-type');
});

it('reads a binary table of FITS with its units, gaps, scales and lists', async () => {
  await py`
    columns = [
        fits.Column("n", "J", null=-1, array=[5, -1], unit="km"), fits.Column("u", "K", bzero=2**63, array=np.array([2**64 - 1, 0], "u8")),
        fits.Column("s", "4A", array=["ab", "abcd"]), fits.Column("ok", "L", array=[True, False]), fits.Column("v", "2E", array=[[1, 2], [3, 4]]),
        fits.Column("list", "PJ()", array=[[1, 2], []]), fits.Column("bits", "2X", array=[[True, False], [False, True]]), fits.Column("scaled", "I", array=[1, 2]),
    ]
    table = fits.BinTableHDU.from_columns(columns, name="STARS")
    fits.HDUList([fits.PrimaryHDU(np.zeros((3, 5))), table]).writeto("a.fits")
    fits.setval("a.fits", "TSCAL8", value=0.5, ext=1)
    equal(fits.getdata("a.fits", 1)["scaled"].tolist(), [0.5, 1])
    open("a.fits.gz", "wb").write(gzip.compress(open("a.fits", "rb").read()))`;
  await done('import', './a.fits.gz', './fits.h5', '/table', '--layout', 'vaex');
  await oldPy`
    stars = vaex.open("fits.h5")
    equal(stars.to_dict(array_type="python"), {
        "n": [5, None], "u": [2**64 - 1, 0], "s": ["ab", "abcd"], "ok": [True, False], "v[0]": [1, 3], "v[1]": [2, 4],
        "list": ["[1,2]", "[]"], "bits[0]": [True, False], "bits[1]": [False, True], "scaled": [0.5, 1],
    })
    equal(str(stars.unit("n")), "km")`;
});

it('names a file that is cut off or damaged, in every format', async () => {
  await py`
    frame = pd.DataFrame({"a": np.arange(5000), "b": "text"})
    frame.to_parquet("whole.parquet"); frame.to_feather("whole.feather"); frame.to_excel("whole.xlsx"); frame.to_csv("whole.csv.gz"); frame.to_csv("whole.zip")
    np.save("whole.npy", frame.a); np.savez("whole.npz", frame.a); Table({"a": frame.a}).write("whole.fits"); frame.to_sql("t", sqlite3.connect("whole.db"))`;
  for (const extension of [
    'parquet',
    'feather',
    'xlsx',
    'csv.gz',
    'zip',
    'npy',
    'npz',
    'fits',
    'db',
  ]) {
    const whole = readFileSync(at(`whole.${extension}`));
    write(`cut.${extension}`, whole.subarray(0, Math.floor(whole.length * 0.7)));
    expect(await refused('import', `./cut.${extension}`, './never.h5', '/t')).toMatch(
      new RegExp(`cut.${extension}: .*(cut off|cannot be read as)`),
    );
  }

  write('flipped.npz', readFileSync(at('whole.npz')).fill(7, 2000, 2001));
  expect(await refused('import', './flipped.npz', './never.h5', '/t')).toContain(
    'fails its checksum',
  );
});
