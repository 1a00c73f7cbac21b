import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { beforeAll, describe, expect, it } from 'vitest';
import { hashOf, startEngine } from '../engine';
import { RICH } from './rich-frame';
import { workshop } from './workshop';

const { at, py, oldPy, write, done, refused } = workshop(
  `${RICH}\nimport openpyxl\nFLAT = RICH.reset_index()`,
);
const exported = (out, ...flags) => done('export', './a.h5', '/data/rich', `./${out}`, ...flags);

beforeAll(async () => {
  await py`
    RICH.to_hdf("a.h5", key="data/rich", format="table")
    draw = np.random.default_rng(0)
    LONG = pd.DataFrame({"n": draw.integers(0, 50, 300_000), "s": draw.choice(["a", "a longer word"], 300_000), "x": draw.random(300_000)})
    LONG.to_hdf("a.h5", key="long", format="table")
    CUBE = np.arange(60, dtype=">i2").reshape(3, 4, 5)
    with h5py.File("a.h5", "a") as file:
        file["cube"], file["nan"] = CUBE, [1.5, np.nan]
        file.create_dataset("tall", (1_048_576,), "u1")`;
  await oldPy`
    masked = vaex.from_arrays(n=np.ma.array([2**60 + 1, 2], mask=[0, 1]), u=np.ma.array([255, 1], "u1", mask=[0, 1]), ok=np.ma.array([True, True], mask=[0, 1]))
    masked.export_hdf5("vaex.h5")
    with h5py.File("vaex.h5", "a") as file: file["table/columns/n"].attrs["unit"] = "km"`;
});

describe('a frame of every type', () => {
  it('comes back whole from Parquet and Arrow, in each compression', async () => {
    const outs = [
      ...['snappy', 'zstd', 'gzip', 'brotli', 'lz4', 'none'].map((codec) => `${codec}.parquet`),
      ...['none', 'lz4', 'zstd'].map((codec) => `${codec}.feather`),
    ];
    for (const out of outs)
      expect(await exported(out, '--compression', out.split('.')[0])).toBe('');
    await py`
      for out in ${JSON.stringify(outs)}:
          table = (pq.read_table if out.endswith("parquet") else feather.read_table)(out)
          same(table.to_pandas(), FLAT)
          equal((table["x"].null_count, table.schema.field("zoned").type), (1, pa.timestamp("ns", "Europe/Paris")))
      equal(pq.read_metadata("zstd.parquet").row_group(0).column(0).compression, "ZSTD")`;
  });

  it('has every digit in CSV, TSV and JSON Lines', async () => {
    expect(await exported('a.csv')).toContain(
      '"zoned" keeps its offsets but not the name of its zone, Europe/Paris',
    );
    await exported('a.tsv.gz');
    await exported('a.jsonl');
    await py`
      lines = [json.loads(line) for line in open("a.jsonl")]
      equal((lines[1]["x"], lines[1]["text"], lines[0]["huge"], lines[1]["single"].__class__), (None, None, 2**64 - 1, float))
      for got in pd.read_csv("a.csv"), pd.read_csv("a.tsv.gz", sep="\t"), pd.DataFrame(lines):
          got["at"], got["took"] = pd.to_datetime(got["at"]), pd.to_timedelta(got["took"])
          got["zoned"] = pd.to_datetime(got["zoned"], utc=True).dt.tz_convert("Europe/Paris")
          same(got.astype(FLAT.dtypes), FLAT)`;
  });

  it('has no formula for a spreadsheet to run', async () => {
    await py`pd.DataFrame({"=name": ["=1+1", "+1", "-x", "@A1", "a;=2", "\t=1"], "n": -1}).to_hdf("risky.h5", key="t")`;
    expect(await done('export', './risky.h5', '/t', './safe.csv', '--spreadsheet-safe')).toContain(
      "has ' in front",
    );
    expect(readFileSync(at('safe.csv'), 'utf8')).toBe(
      `\ufeffindex,'=name,n\n0,'=1+1,-1\n1,'+1,-1\n2,'-x,-1\n3,'@A1,-1\n4,"a;=2",-1\n5,"'\t=1",-1\n`,
    );

    await done('export', './risky.h5', '/t', './safe.xlsx');
    await py`equal([(cell.data_type, cell.value) for cell in openpyxl.load_workbook("safe.xlsx")["t"]["B"]], [("s", text) for text in ["=name", "=1+1", "+1", "-x", "@A1", "a;=2", "\t=1"]])`;
  });

  it('keeps in Excel what Excel can hold, and the rest as text', async () => {
    expect(await exported('a.xlsx')).toMatch(
      /"big" has integers of more than 15 digits[^]*"zoned" has its local times without their zone/,
    );
    await py`
      rows = list(openpyxl.load_workbook("a.xlsx")["rich"].values)
      equal(rows[0], tuple(FLAT))
      equal(rows[2], (1, "-9007199254740993", 0, 0, None, 2, False, None, "high", None, datetime.datetime(2024, 7, 1), None))
      equal((rows[1][9], rows[3][9], rows[3][7]), ("2024-03-01T12:00:00.123456789", datetime.datetime(1969, 12, 31), RICH.text[2]))
      equal(len(pd.read_excel("a.xlsx")), 3)`;
    expect(await refused('export', './a.h5', '/tall', './tall.xlsx')).toContain(
      'Excel holds 1,048,575 rows',
    );
    expect(existsSync(at('tall.xlsx'))).toBe(false);
  });

  it('goes to SQLite with durations as nanoseconds, beside the tables that are there', async () => {
    expect(await exported('a.sqlite')).toContain(
      '"took" has durations, which are stored as integer nanoseconds',
    );
    await exported('a.sqlite', '--name', 'x"; DROP TABLE rich; --');
    expect(await refused('export', './a.h5', '/data/rich', './a.sqlite')).toContain(
      'already exists',
    );
    await py`
      database = sqlite3.connect("a.sqlite")
      equal(len(database.execute("SELECT * FROM sqlite_master").fetchall()), 2)
      equal(database.execute("SELECT * FROM rich").fetchone(), (
          0, 2**63 - 1, -128, str(2**64 - 1), 0.1, float(np.float32(0.1)), 1, "=1+1", "low", "2024-03-01T12:00:00.123456789", "2024-03-01T12:00:00.000000001+01:00", 1))
      equal(database.execute("SELECT x, text, at, took FROM rich").fetchall()[1], (None,) * 4)`;
  });

  it('is a structured array in .npy, in either byte order', async () => {
    for (const order of ['little', 'big']) await exported(`${order}.npy`, '--byte-order', order);
    await py`
      little, big = np.load("little.npy"), np.load("big.npy")
      equal((big.dtype["big"].str, big.astype(little.dtype).tobytes()), (">i8", little.tobytes()))
      same(pd.DataFrame(little), FLAT.assign(text=FLAT.text.fillna(""), kind=["low", "high", ""], zoned=FLAT.zoned.dt.tz_convert(None)))`;
  });

  it('is a binary table that astropy reads', async () => {
    expect(await exported('a.fits')).toContain('"text" has characters that FITS lacks');
    await py`
      with fits.open("a.fits") as file:
          file.verify("exception")
          got = file["rich"].data
          for name in "big", "small", "huge", "x", "single", "ok": np.testing.assert_array_equal(got[name], RICH[name])
          equal((got["text"][2].encode().decode("unicode_escape"), got["at"][0]), (RICH.text[2], "2024-03-01T12:00:00.123456789"))`;
  });

  it('goes to HDF5 in each layout, beside what is there', async () => {
    expect(await exported('b.h5')).toBe('');
    for (const layout of ['pandas-fixed', 'vaex'])
      await exported('b.h5', '--layout', layout, '--name', layout);
    await exported(
      'b.h5',
      '--layout',
      'compound',
      '--name',
      'plain',
      '--byte-order',
      'big',
      '--compression',
      'gzip',
    );
    await py`
      same(pd.read_hdf("b.h5", "data/rich"), RICH)
      same(pd.read_hdf("b.h5", "pandas-fixed"), RICH.astype({"kind": "str"}))
      with h5py.File("b.h5") as file:
          equal((file["plain"].dtype.names, list(file["plain"].attrs)), (tuple(FLAT), []))
          same_array(file["plain"]["big"], RICH.big.to_numpy(">i8"))`;
    await oldPy`
      got = vaex.open("b.h5", group="/vaex")
      equal((got.kind.tolist(), got.x.tolist()[1], got.huge.tolist()[0]), (["low", "high", None], None, 2**64 - 1))`;
  });
});

it('keeps masks and units where the format has them, and tells NaN from a gap', async () => {
  for (const extension of ['parquet', 'arrow', 'fits'])
    expect(await done('export', './vaex.h5', '/table', `./masked.${extension}`)).toBe('');
  expect(await done('export', './vaex.h5', '/table', './masked.npy')).toMatch(
    /since floats would round it[^]*loses its unit, km/,
  );
  await done('export', './a.h5', '/nan', './nan.parquet');
  await py`
    for table in pq.read_table("masked.parquet"), feather.read_table("masked.arrow"):
        equal((table.to_pydict(), table.schema.field("n").metadata[b"unit"]), ({"n": [2**60 + 1, None], "u": [255, None], "ok": [True, None]}, b"km"))
    got = Table.read("masked.fits")
    equal((got["n"].tolist(), got["u"].tolist(), str(got["n"].unit)), ([2**60 + 1, None], [255, None], "km"))
    equal(pq.read_table("nan.parquet").column(0).null_count, 0)`;
});

describe('which rows', () => {
  it('are filtered, sorted and cut to columns as pandas would', async () => {
    await done(
      'export',
      './a.h5',
      '/long',
      './sorted.parquet',
      '--where',
      'x > 0.1',
      '--sort',
      'n:desc,s',
      '--columns',
      'x,s,n',
    );
    await done('export', './a.h5', '/long', './some.arrow', '--where', 's == a', '--start', '10');
    await done('export', './a.h5', '/long', './all.h5', '--compression', 'gzip');
    await done(
      'sql',
      './a.h5',
      'SELECT s, count(*) AS n FROM "/long" GROUP BY s ORDER BY s',
      '--out',
      './result.csv',
    );
    await py`
      same(pd.read_parquet("sorted.parquet"), LONG[LONG.x > 0.1].sort_values(["n", "s"], ascending=[False, True], kind="stable", ignore_index=True)[["x", "s", "n"]])
      same(pd.read_feather("some.arrow"), LONG[10:].query("s == 'a'").reset_index())
      same(pd.read_hdf("all.h5"), LONG)
      same(pd.read_csv("result.csv"), LONG.groupby("s", as_index=False).n.count())`;
  });

  it('read the same in DuckDB and in our own import, which share no code with the writer of Parquet', async () => {
    await py`
      units = pd.DataFrame({unit: pd.to_datetime(["2024-01-02 03:04:05", None]).as_unit(unit).tz_localize("UTC") for unit in ["s", "ms", "us"]})
      mixed = pd.concat([units] * 20, ignore_index=True).assign(own=[f"text {row}" if row % 3 else None for row in range(40)], flag=lambda frame: frame.index % 3 == 0, A=1, a=np.uint16(65535))
      mixed.to_hdf("mixed.h5", key="t", format="table")`;
    await done('export', './mixed.h5', '/t', './mixed.parquet');
    await done('import', './mixed.parquet', './mixed.h5', '/back');
    await py`for got in pd.read_parquet("mixed.parquet").set_index("index").rename_axis(None), pd.read_hdf("mixed.h5", "back"): same(got.astype(mixed.dtypes), mixed)`;

    const duck = await (await DuckDBInstance.create()).connect();
    const sql = `SELECT count(own)::INT, max(own), sum(flag::INT)::INT, max(epoch(s)), count(us)::INT FROM '${at('mixed.parquet')}'`;
    expect((await duck.runAndReadAll(sql)).getRows()).toEqual([[26, 'text 8', 14, 1704164645, 20]]);
    duck.closeSync();
  });

  it('can be none', async () => {
    const outs = ['csv', 'jsonl', 'xlsx', 'parquet', 'arrow', 'sqlite', 'npy', 'fits', 'h5'];
    for (const extension of outs) await exported(`none.${extension}`, '--where', 'index > 5');
    await py`
      for got in pd.read_csv("none.csv"), pd.read_excel("none.xlsx"), pd.read_parquet("none.parquet"), pd.read_feather("none.arrow"), pd.DataFrame(np.load("none.npy")), pd.read_sql("SELECT * FROM rich", sqlite3.connect("none.sqlite")), Table.read("none.fits").to_pandas(), pd.read_hdf("none.h5", "data/rich").reset_index():
          equal((len(got), list(got)), (0, list(FLAT)))`;
  });

  it('are shuffled, each once, in an order that a seed repeats', async () => {
    for (const out of ['one', 'two'])
      await done(
        'export',
        './a.h5',
        '/long',
        `./${out}.parquet`,
        '--seed',
        '3',
        '--where',
        'n < 25',
      );
    await py`
      got = pd.read_parquet("one.parquet")
      same(got, pd.read_parquet("two.parquet"))
      same(got.sort_values("index", ignore_index=True), LONG[LONG.n < 25].reset_index())
      assert abs(np.corrcoef(got["index"], got.index)[0, 1]) < 0.02 and abs(got["index"].autocorr()) < 0.02`;
  });

  it('are a slice of an array, which keeps its type and dimensions', async () => {
    await done('export', './a.h5', '/cube', './slice.npy', '--slice', '::2,1:,3');
    await done('export', './a.h5', '/cube', './cube.npy', '--byte-order', 'little');
    await done('export', './a.h5', '/cube', './cube.h5', '--slice', '1:');
    await done('export', './a.h5', '/cube', './cube.csv');
    await done('export', './a.h5', '/cube', './rows.npy', '--slice', '1', '--start', '2');
    await py`
      same_array(np.load("slice.npy"), CUBE[::2, 1:, 3])
      same_array(np.load("cube.npy"), CUBE.astype("<i2"))
      same_array(h5py.File("cube.h5")["cube"][:], CUBE[1:])
      same_array(np.load("rows.npy"), CUBE[1, 2:].astype("<i2"))
      equal(pd.read_csv("cube.csv").values.tolist(), [[row // 4, *values] for row, values in enumerate(CUBE.reshape(12, 5).tolist())])`;
  });
});

describe('the output', () => {
  it('is never the source, and has a format that its options suit', async () => {
    const before = hashOf(at('a.h5'));
    expect(await refused('export', './a.h5', '/long', './a.h5')).toContain('is the source');
    expect(await refused('export', './a.h5', '/long', './a.xyz')).toContain(
      'does not tell the format',
    );
    expect(
      await refused('export', './a.h5', '/long', './a.npy', '--compression', 'gzip'),
    ).toContain('NumPy has no compression');
    expect(hashOf(at('a.h5'))).toBe(before);
  });

  it.each(['csv', 'xlsx', 'parquet', 'arrow', 'npy', 'fits'])(
    'stays as it was when a %s export is cancelled',
    async (extension) => {
      const document = await startEngine().open(at('a.h5'));
      write(`old.${extension}`, 'old');
      const controller = new AbortController();
      const request = {
        view: { path: '/long', mode: 'auto' },
        options: { shuffle: 1 },
        file: at(`old.${extension}`),
      };
      await expect(
        document.request('exportTo', request, {
          signal: controller.signal,
          onProgress: () => controller.abort(),
        }),
      ).rejects.toMatchObject({ code: 'cancelled' });

      await expect
        .poll(() => readdirSync(at('.')).filter((name) => name.startsWith('.h5desk')), {
          timeout: 20_000,
        })
        .toEqual([]);
      expect(readFileSync(at(`old.${extension}`), 'utf8')).toBe('old');
      await document.request('close');
    },
  );
});
