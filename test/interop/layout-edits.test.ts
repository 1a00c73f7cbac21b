/** A cell that is edited through a layout must be right for the library that wrote it. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { applyAll, expectRefused, h5desk, scratchFolder } from '../engine';
import { python, pythonModule } from '../python';

const scratch = scratchFolder();

function made(maker, name, environment = 'main', target = join(scratch, name)) {
  pythonModule(`makers.${maker}`, [target], { environment });
  return join(scratch, name);
}

async function setAll(file, cells) {
  const commands = cells.map(([path, row, column, value]) => ({
    op: 'set',
    path,
    row,
    column,
    value,
  }));
  await applyAll(file, ...commands);
}

function expectRefusals(file, cases) {
  return expectRefused(
    file,
    cases.map(([path, row, column, value, reason]) => [
      { op: 'set', path, row, column, value },
      reason,
    ]),
  );
}

const lines = (code, file, environment = 'main') =>
  python(code, [file], { environment }).trimEnd().split('\n');

describe('pandas', () => {
  let file;
  const frames = () => (file ??= made('frames', 'frames.h5'));

  it.each(['table', 'fixed'])(
    'reads the new values of a %s frame, and all others as before',
    async (format) => {
      const cells = [
        ['n_f4', 0.25, '0.25'],
        ['flag', true, 'True'],
        ['time_s', null, 'NaT'],
        ['zoned_ns', '2021-07-01T12:00:00.000000001', '2021-07-01 12:00:00.000000001+02:00'],
        ['span_ms', 'PT1.5S', '0 days 00:00:01.500000'],
        ['period', '1999-12', '1999-12'],
        ['index', 77, '77'],
      ];
      const read = `import sys, pandas as pd\nframe = pd.read_hdf(sys.argv[1], "${format}/all").reset_index()\n`;
      const rest = `${read}print(frame.drop(1).to_csv(), frame.drop(columns=${JSON.stringify(cells.map(([name]) => name))}).to_csv())`;
      const before = lines(rest, frames());

      await setAll(
        file,
        cells.map(([column, value]) => [`${format}/all`, 1, column, value]),
      );

      const printed = lines(
        read + cells.map(([name]) => `print(frame["${name}"][1])`).join('\n'),
        file,
      );
      expect(printed).toEqual(cells.map(([, , text]) => text));
      expect(lines(rest, file)).toEqual(before);
    },
  );

  it('reads new text, gaps, categories and levels', async () => {
    await setAll(frames(), [
      ['table/nan_rep', 0, 'text', null],
      ['table/nan_rep', 1, 'text', 'nan'],
      ['table/nan_rep', 2, 'text', 'full up'],
      ['table/cp1252', 1, 'a', '€'],
      ['table/categories', 1, 'words', 'blotch'],
      ['table/categories', 0, 'numbers', 10],
      ['fixed/index/levels', 0, 'letter', 'c'],
    ]);

    const code = `
import sys, pandas as pd
store = pd.HDFStore(sys.argv[1], "r")
print(store["table/nan_rep"].text.tolist(), store["table/cp1252"].a.tolist())
print(store["table/categories"].words[1], store["table/categories"].numbers[0], store["fixed/index/levels"].index[0][0])
store.close()`;
    expect(lines(code, file)).toEqual(["[nan, 'nan', 'full up'] ['€5', '€']", 'blotch 10 c']);
  });

  it('finds a row of an indexed column by its new value, and appends afterwards', async () => {
    const indexed = join(scratch, 'indexed.h5');
    const start = 'import sys, pandas as pd, numpy as np\nstore = pd.HDFStore(sys.argv[1])\n';
    lines(
      `${start}store.append("df", pd.DataFrame({"x": np.arange(300_000.0)}), data_columns=True); store.close()`,
      indexed,
    );

    await setAll(indexed, [['df', 5, 'x', -1]]);

    const found = 'print(store.select("df", "x < 0").index.tolist())';
    const append = 'store.append("df", pd.DataFrame({"x": [-2.0]}, index=[-9]))';
    expect(lines(`${start}${found}\n${append}\n${found}\nstore.close()`, indexed)).toEqual([
      '[5]',
      '[5, -9]',
    ]);
  });

  it('has the old and the new value in History', async () => {
    const command = '{"op":"set","path":"table/wide","row":1,"column":"c3","value":-1}';
    const { stdout } = await h5desk(['edit', frames(), '-', '--dry-run'], command);
    expect(stdout).toBe('/table/wide: Set c3 in row 1: 203 → -1\n');
  });

  it('is spared what it would misread', () =>
    expectRefusals(frames(), [
      ['table/nan_rep', 0, 'text', '__gap__', 'pandas would read "__gap__" as a missing value'],
      ['table/cp1252', 0, 'a', '日', 'cannot be written in cp1252'],
      ['table/categories', 0, 'words', 'new', "is not one of this column's categories"],
      ['table/all', 0, 'time_s', '2020-01-01T00:00:00.5', 'finer than the whole seconds'],
      ['table/all', 0, 'time_ns', '2300-01-01', 'outside the range of a time, ns'],
      ['table/all', 0, 'period', '2020-13', 'is not a period, M; write one like 1970-02'],
    ]));

  it('reads a changed object among the others, and an index that has lost its frequency', async () => {
    const code = `import sys, pandas as pd
store = pd.HDFStore(sys.argv[1], "r")
print(store["fixed/objects"].a.tolist()[1:], store["fixed/objects"].b.tolist())
print(store["fixed/objects"].a[0], *(store[f"{f}/index/regular"].index[:2].freq for f in ("fixed", "table")), store["fixed/index/regular"].index[0])
store.close()`;
    const [before] = lines(code, frames());

    await setAll(file, [
      ['fixed/objects', 0, 'a', [1, 2.5, { k: 'é' }]],
      ['fixed/index/regular', 0, 'index', '2020-06-01'],
      ['table/index/regular', 0, 'index', '2020-06-01'],
    ]);

    expect(lines(code, file)).toEqual([
      before,
      "[1, 2.5, {'k': 'é'}] None None 2020-06-01 00:00:00-04:00",
    ]);
  });
});

it('PyTables reads new times, booleans, enums and full-width text', async () => {
  const file = made('pytables', 'pytables.h5');
  await setAll(file, [
    ['big', 0, 'instant', '1969-12-31T23:59:58.250000'],
    ['big', 0, 'second', '1970-01-01T00:01:00'],
    ['big', 0, 'flag', true],
    ['big', 0, 'colour', 'blue'],
    ['big', 0, 'name', 'four'],
    ['texts', 2, 'value', 'é😀'],
  ]);

  const code = `
import sys, tables
with tables.open_file(sys.argv[1]) as f:
    print(*list(f.root.big.read_where("second == 60")[0])[:5], f.root.texts[2])`;
  expect(lines(code, file)).toEqual(["b'four' True 60 -1.75 2 é😀"]);
});

it('vaex reads new values, masks and bitmaps', async () => {
  const file = made('vaex_frames', 'little.hdf5', 'vaex', scratch);
  await setAll(file, [
    ['table', 0, 'masked', null],
    ['table', 1, 'masked', 5],
    ['table', 0, 'bitmap', null],
    ['table', 1, 'bitmap', 2.5],
    ['table', 0, 'words', 'é!'],
    ['table', 0, 'dictionary', 'blotch'],
  ]);

  const code =
    'import sys, vaex\nprint(vaex.open(sys.argv[1])[:3][["masked", "bitmap", "words", "dictionary"]].to_dict(array_type="list"))';
  expect(lines(code, file, 'vaex')).toEqual([
    "{'masked': [None, 5, 2002], 'bitmap': [None, 2.5, 1.0], 'words': ['é!', None, 'é日本'], 'dictionary': ['blotch', 'none', 'é日本']}",
  ]);
});

it('netCDF4 reads new physical values, gaps and times', async () => {
  const file = made('netcdf', 'variables.nc');
  const start = 'import sys, netCDF4\nf = netCDF4.Dataset(sys.argv[1], "a")\n';
  lines(
    `${start}f.createVariable("packed", "i2", "time", fill_value=-9).setncatts({"scale_factor": 0.01, "add_offset": 273.15}); f.close()`,
    file,
  );

  await setAll(file, [
    ['packed', 0, 'value', 280.01],
    ['unsigned', 0, 'value', 200],
    ['unwritten', 0, 'value', null],
    ['time', 0, 'value', '1900-01-02T06:00:00'],
  ]);

  const printed = lines(
    `${start}print(round(f["packed"][0], 9), f["unsigned"][0], f["unwritten"][0], f["time"][0])`,
    file,
  );
  expect(printed).toEqual(['280.01 200 -- 24']);
  await expectRefusals(file, [
    ['packed', 0, 'value', 280.004, 'the nearest is 280'],
    ['packed', 0, 'value', 273.06, 'it would read as missing'],
    ['time', 0, 'value', '1900-01-01T06:30:00', 'cannot be stored exactly'],
  ]);
});
