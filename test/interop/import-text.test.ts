import { existsSync, readdirSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { workshop } from './workshop';

const { at, py, write, done, refused, run } = workshop(`
import openpyxl
CLEAN = pd.DataFrame({
    "id": [1, 2, 3], "zip": ["00501", "10001", "02134"], "name": ["Zoë", "Bob, Jr; II", None],
    "price": [1234.5, -2.25, np.nan], "ok": [True, False, True],
    "day": pd.to_datetime(["2024-01-13", "2024-02-01", None]).as_unit("ns"),
})`);

let count = 0;
/** Imports text into a new file, and gives its name and the messages. */
async function imported(content, flags = [], name = 'source.csv') {
  const file = `t${++count}.h5`;
  write(name, content);
  return { file, said: await done('import', `./${name}`, `./${file}`, '/t', ...flags) };
}
async function rowsOf(content, ...flags) {
  const { file } = await imported(content, flags);
  return (await run('cat', `./${file}`, '/t', '--format', 'jsonl')).stdout.trim().split('\n');
}
async function refusal(content, flags = [], name = 'bad.csv') {
  write(name, content);
  const said = await refused('import', `./${name}`, './never.h5', '/t', ...flags);
  expect(existsSync(at('never.h5'))).toBe(false);
  return said;
}

describe('CSV as people save it', () => {
  const clean =
    'id,zip,name,price,ok,day\n1,00501,Zoë,1234.5,true,2024-01-13\n2,10001,"Bob, Jr; II",-2.25,false,2024-02-01\n3,02134,,,true,\n';
  const separated = (by) => clean.replace(/"[^"]*"|,/g, (found) => (found === ',' ? by : found));
  const dated = (first, second) => clean.replace('2024-01-13', first).replace('2024-02-01', second);
  const german = separated(';')
    .replace('1234.5', '1.234,5')
    .replace('2.25', '2,25')
    .replace('2024-01-13', '13.01.2024')
    .replace('2024-02-01', '01.02.2024');

  it.each(
    Object.entries({
      clean,
      'a byte-order mark': `\ufeff${clean}`,
      'UTF-16 with tabs': iconv.encode(separated('\t'), 'utf-16le', { addBOM: true }),
      'UTF-16 without a mark': iconv.encode(clean, 'utf-16be'),
      'a Windows code page': iconv.encode(clean, 'windows-1252'),
      'semicolons and decimal commas': german,
      'all of that from German Excel': iconv.encode(
        `sep=;\nVerkäufe;;;;;\n;;;;;\n${german};;;;;\n`.replaceAll('\n', '\r\n'),
        'windows-1252',
      ),
      'a title': `Sales, by day\n\n${clean}`,
      'notes above': `Exported,2024-05-01\nBy,Ann\n\n${clean}`,
      comments: `# one\n# a,b,c,d,e,f\n${clean}`,
      'blank lines': clean.replaceAll('\n', '\n\n  \n'),
      CRLF: clean.replaceAll('\n', '\r\n'),
      CR: clean.replaceAll('\n', '\r'),
      'no last line end': clean.trimEnd(),
      'spaces after the commas': separated(', '),
      bars: separated('|'),
      'a separator at each end': clean.replaceAll('\n', ',\n'),
      'all in quotes': clean.replace(
        /(?<=^|,)("[^"]*"|[^,\n]*)(?=,|\n)(?!\n\n)/gm,
        (field) => `"${field.replaceAll('"', '')}"`,
      ),
      'words for gaps': clean.replace(',,true,', ',NA,TRUE,NaT'),
      'thousands commas': clean.replace('1234.5', '"1,234.50"'),
      exponents: clean.replace('1234.5', '1.2345E+03'),
      'days first': dated('13/01/2024', '1/2/2024'),
      'months first': dated('1/13/2024 12:00 AM', '2/1/24'),
      'years with slashes': dated('2024/01/13', '2024/2/1 00:00'),
      'names of months': dated('13-Jan-2024', '"February 1, 2024"'),
    }),
  )('gives the clean table from %s', async (_, content) => {
    const { file } = await imported(content);
    await py`same(pd.read_hdf("${file}"), CLEAN)`;
  });

  it('reads within .gz and .zip, and joins the files of a glob in natural order', async () => {
    await py`
      for number, rows in {10: CLEAN[2:], 2: CLEAN[:2]}.items():
          rows[list(CLEAN)[::-1] if number == 10 else list(CLEAN)].to_csv(f"part{number}.csv.gz", index=False)
      CLEAN.to_csv("all.zip")`;
    await done('import', './part*.csv.gz', './joined.h5', '/parts');
    await done('import', './all.zip', './joined.h5', '/zipped');
    await py`for key in "parts", "zipped": same(pd.read_hdf("joined.h5", key), CLEAN)`;

    write('other.csv', 'id,town\n1,x\n');
    expect(
      await refused('import', './part2.csv.gz', './other.csv', './joined.h5', '/no'),
    ).toContain('other.csv: it lacks the column "zip"');
  });

  it('reads what R and NumPy write', async () => {
    expect(await rowsOf('"x" "y"\n"a" 1 2.5\n"b" 2 NA\n')).toEqual([
      '{"index":"a","x":1,"y":2.5}',
      '{"index":"b","x":2,"y":"NaN"}',
    ]);
    expect(await rowsOf('# x y\n  1.0e+00   2\n 3.5e+00  10\n')).toEqual([
      '{"index":0,"x":1,"y":2}',
      '{"index":1,"x":3.5,"y":10}',
    ]);
    const { said } = await imported('1,2\n3,4\n');
    expect(said).toContain('Line 1 looks like data');
  });

  it('says what it guessed', async () => {
    expect((await imported(iconv.encode(clean, 'windows-1252'))).said).toContain(
      'read as windows-1252: line 2 has "Zoë"',
    );
    expect((await imported(`Sales\n${clean}`)).said).toContain(
      'Left out 1 line above the table, from "Sales" on',
    );
    expect((await imported('a,b\n1,x\n2,y\nabout 3,z\n')).said).toContain(
      '"a" is text, since line 4 has "about 3"',
    );
    expect((await imported('a,b\nx,1\nTotal,1\n')).said).toContain('looks like a row of totals');
    expect((await imported('land,b\nNA,1\nDE,1\n')).said).toContain(
      'has the word NA, which is kept as text',
    );
  });

  it('asks where a date or a number can be read in two ways, and takes the answer', async () => {
    expect(await refusal('d\n01/02/2024\n03/04/2024\n')).toContain(
      'line 3 has "03/04/2024", and no date shows whether the day or the month',
    );
    expect(await rowsOf('d\n01/02/2024\n', '--date-format', 'mdy')).toEqual([
      '{"index":0,"d":"2024-01-02T00:00:00.000000000"}',
    ]);
    expect(await rowsOf('d,n\n20240102,7\n', '--date-format', '%Y%m%d')).toEqual([
      '{"index":0,"d":"2024-01-02T00:00:00.000000000","n":7}',
    ]);

    for (const text of ['a;b\n1.234;x\n', 'a,b\n"1,234",x\n', 'a;b\n1,234;x\n'])
      expect(await refusal(text)).toContain('decimals or thousands');
    expect(await rowsOf('a;b\n1.234;x\n', '--decimal', ',')).toEqual([
      '{"index":0,"a":1234,"b":"x"}',
    ]);
    expect(await rowsOf('a,b\n1.234,x\n')).toEqual(['{"index":0,"a":1.234,"b":"x"}']);

    const russian = iconv.encode('a,b\n1,Москва\n', 'windows-1251');
    expect(await refusal(russian)).toContain('line 2 is not UTF-8; give the encoding');
    expect(await rowsOf(russian, '--encoding', 'windows-1251')).toEqual([
      '{"index":0,"a":1,"b":"Москва"}',
    ]);
  });

  it.each([
    ['a,b\n1,2\n3,4\n5\n6,7\n', [], 'line 4, column "b": the line has 1 field'],
    ['a,b\n1,2\n3,4,5\n6,7\n', [], 'line 3, column 3: "5" lies outside'],
    ['a,b\n1,"x\ny"\n3,"open\n4,z\n', [], 'line 4, column "b": its opening quote is not closed'],
    ['a,b\n1,2\nx,3\n', ['--type', 'a=int32'], 'line 3, column "a": "x" cannot be read as i32'],
    ['a,b\n1,2\n300,3\n', ['--type', 'a=uint8'], 'line 3, column "a": 300 does not fit'],
    ['a,b\n1,2\n', ['--index', 'c'], 'there is no column "c"'],
    ['', [], 'the file is empty'],
    [Buffer.from([1, 2, 0, 0, 3, 4, 1, 0, 0, 5, 6, 7]), [], 'it is not text'],
  ])('refuses %j with the place', async (content, flags, cause) => {
    expect(await refusal(content, flags)).toContain(cause);
    expect(readdirSync(at('.')).filter((name) => name.startsWith('.h5desk'))).toEqual([]);
  });

  it('takes a flag for each thing that it detects', async () => {
    const text = 'x:y\nskip\na:b\n007:-999\n:\n8\nend\n';
    const flags = [
      '--separator',
      ':',
      '--header',
      '3',
      '--last-line',
      '6',
      '--pad-rows',
      '--missing',
      '-999',
      '--empty-rows',
      'keep',
      '--type',
      'a=float32',
    ];
    expect(await rowsOf(text, ...flags)).toEqual([
      '{"index":0,"a":7,"b":"NaN"}',
      '{"index":1,"a":"NaN","b":"NaN"}',
      '{"index":2,"a":8,"b":"NaN"}',
    ]);
    expect(
      (await run('import', './source.csv', './never.h5', '/t', '--preview', ...flags)).stdout,
    ).toMatch(/separator: ":"[^]*float32/);
  });
});

describe('a late row', () => {
  it('widens its column, and the rows before it keep their text', async () => {
    await py`
      size = 120_000
      late = pd.DataFrame({
          "float": ["1"] * size, "text": ["1.50"] * size, "long": ["a"] * size, "code": ["12"] * size,
          "day": ["01/02/2024"] * size, "empty": [""] * size, "word": ["NA"] * size, "huge": ["9007199254740993"] * size,
      })
      late.iloc[-1] = ["2.5", "n.d.", "é" * 300, "012", "12/31/2024", "x", "y", "0.5"]
      late.to_csv("late.csv", index=False)`;
    await done('import', './late.csv', './late.h5', '/t');
    await py`
      late["float"] = late["float"].astype(float)
      late["day"] = pd.to_datetime(late["day"], format="%m/%d/%Y").dt.as_unit("ns")
      late["empty"] = late["empty"].replace("", None)
      same(pd.read_hdf("late.h5"), late)`;
  });

  it('never rounds large integers with gaps', async () => {
    const text = 'a,b,c\n9007199254740993,18446744073709551615,1\n,1,\n';
    const { file, said } = await imported(text);
    expect(said).toContain(
      '"a" has gaps, which a pandas table cannot mark among integers, so it is stored as text',
    );
    await py`equal(pd.read_hdf("${file}").iloc[0].tolist(), ["9007199254740993", 2**64 - 1, 1.0])`;
    expect(await rowsOf(text, '--layout', 'vaex')).toEqual([
      '{"a":9007199254740993,"b":18446744073709551615,"c":1}',
      '{"a":null,"b":1,"c":null}',
    ]);
  });

  it('keeps times with offsets, and those past the range of nanoseconds', async () => {
    const { file, said } = await imported(
      'a,b,c\n2024-03-01T12:00:00.123456789+01:00,9999-12-31,1 days 02:00:00\n2024-03-01T12:00Z,0001-01-01,P0DT0H0M1.5S\n',
    );
    expect(said).toContain('"b" reaches past the range of nanoseconds');
    await py`
      got = pd.read_hdf("${file}")
      equal(got.a.tolist(), [pd.Timestamp("2024-03-01 11:00:00.123456789Z"), pd.Timestamp("2024-03-01 12:00Z")])
      equal(got.b.dt.year.tolist(), [9999, 1])
      equal(got.c.tolist(), [pd.Timedelta("26h"), pd.Timedelta("1.5s")])`;
  });
});

describe('JSON', () => {
  it('reads what pandas writes, in each arrangement', async () => {
    await py`
      CLEAN.to_json("lines.jsonl", orient="records", lines=True, date_format="iso")
      for orient in "records", "split", "columns", "table":
          CLEAN.to_json(f"{orient}.json", orient=orient, date_format="iso", indent=2)
      open("wide.jsonl", "wb").write(open("lines.jsonl").read().replace("\n", "\r\n\r\n").encode("utf-16"))`;
    const names = [
      'lines.jsonl',
      'records.json',
      'split.json',
      'columns.json',
      'table.json',
      'wide.jsonl',
    ];
    for (const [number, name] of names.entries())
      await done('import', `./${name}`, './json.h5', `/t${number}`);
    await py`for number in range(${names.length}): same(pd.read_hdf("json.h5", f"t{number}"), CLEAN)`;
  });

  it('keeps every digit, takes late keys and inner objects, and leaves strings as text', async () => {
    const text =
      '{"n":9007199254740993,"s":"12","x":NaN,"pos":null}\n{"s":"","n":1,"x":1.0,"pos":{"y":2},"tags":[1,"a"]}';
    const { file } = await imported(text, ['--layout', 'vaex'], 'deep.jsonl');
    expect((await run('cat', `./${file}`, '/t', '--format', 'jsonl')).stdout).toBe(
      '{"n":9007199254740993,"s":"12","x":null,"pos.y":null,"tags":null}\n{"n":1,"s":"","x":1,"pos.y":2,"tags":"[1,\\"a\\"]"}\n',
    );
  });

  it.each([
    ['{"a":1}\n{"a":2,}\n', 'line 2, column 8: not valid JSON'],
    ['{"a":1}\n{"a":"x}\n{"a":3}\n', 'line 2, column'],
    ['[{"a":1},\n{"a":2}', 'it is cut off'],
    ['{"a":1}\n[1]\n', 'line 2: [1] is a list'],
  ])('refuses %j with the place', async (text, cause) => {
    expect(await refusal(text, [], 'bad.jsonl')).toContain(cause);
  });
});

describe('Excel', () => {
  it('gives the clean table from its ordinary variants', async () => {
    await py`
      CLEAN.to_excel("plain.xlsx", index=False)
      CLEAN.to_excel("indexed.xlsx")
      def variant(name, change, **where):
          CLEAN.to_excel(name, index=False, **where)
          book = openpyxl.load_workbook(name)
          change(book, book.active)
          book.save(name)
      def title(book, sheet): sheet["B1"] = "Sales"
      def mac(book, sheet): book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
      def typed(book, sheet): sheet["A2"], sheet["D2"], sheet["F2"], sheet["D4"] = "1", "1.234,5", "13.01.2024", "#N/A"
      def padded(book, sheet):
          for row in 2, 3, 4:
              sheet.cell(row, 2).value, sheet.cell(row, 2).number_format = int(sheet.cell(row, 2).value), "00000"
      variant("title.xlsx", title, startrow=2, startcol=1)
      for change in mac, typed, padded: variant(f"{change.__name__}.xlsx", change)
      variant("later.xlsx", lambda book, sheet: book.create_sheet("Notes", 0).append(["Read me"]))
      variant("formula.xlsx", lambda book, sheet: sheet.cell(3, 4, "=1+1"))`;

    const names = ['plain', 'indexed', 'title', 'mac', 'typed', 'padded'];
    for (const name of names) await done('import', `./${name}.xlsx`, './excel.h5', `/${name}`);
    await done('import', './later.xlsx', './excel.h5', '/later', '--part', 'Sheet1');
    await py`for key in ${JSON.stringify(names)} + ["later"]: same(pd.read_hdf("excel.h5", key), CLEAN)`;

    expect(await done('import', './later.xlsx', './excel.h5', '/notes')).toContain(
      'Read the sheet "Notes". Another can be chosen (--part): "Sheet1"',
    );
    expect(await refused('import', './formula.xlsx', './excel.h5', '/f')).toContain(
      'row 3, column 4: its formula has no stored result',
    );
  });
});
