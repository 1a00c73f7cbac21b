import { join } from 'node:path';
import { expect, it } from 'vitest';
import { applyAll, expectRefused, h5desk, scratchFolder } from '../engine';
import { python, pythonModule } from '../python';

const scratch = scratchFolder();
const COLUMNS = ['f8', 'f2', 'i8', 'u1', 's', 'b', 'pos/x'];

function made(name, rows) {
  const file = join(scratch, name);
  pythonModule('judges.indexes', ['make', file, String(rows)]);
  return file;
}

const asked = (...files) => JSON.parse(pythonModule('judges.indexes', ['ask', ...files]));
const sound = (kind, columns = COLUMNS) => ({
  kinds: Object.fromEntries(columns.map((name) => [name, kind])),
  mistakes: [],
});
const listed = async (file) =>
  (await h5desk(['indexes', file])).stdout
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.replace(/ +/g, ' '));

// A slice has 131,072 rows: none, exactly one, and two with a rest.
it.each([
  ['medium', 0],
  ['medium', 131_072],
  ['medium', 270_000],
  ['full', 1000],
  ['full', 270_000],
])('makes %s indexes on %i rows that PyTables uses, and goes on with', async (kind, rows) => {
  const file = made(`${kind}-${rows}.h5`, rows);
  await applyAll(file, { op: 'createIndex', path: '/t', columns: COLUMNS, kind });

  expect(asked(file)).toEqual([sound(kind)]);
});

it('builds anew, in a repack, the indexes that are dirty or whose chunks change', async () => {
  const [file, clean, cut] = [
    made('dirty.h5', 9000),
    join(scratch, 'clean.h5'),
    join(scratch, 'cut.h5'),
  ];
  await applyAll(
    file,
    { op: 'createIndex', path: '/t', columns: ['f8', 'i8'] },
    { op: 'set', path: '/t', row: 5, column: 'i8', value: 7 },
  );
  expect(await listed(file)).toEqual(['/t f8 medium', '/t i8 medium, out of date']);

  await h5desk(['repack', file, clean, '--propindexes']);
  await h5desk(['repack', file, cut, '--propindexes', '--chunkshape=50']);
  expect(asked(clean, cut)).toEqual(Array(2).fill(sound('medium', ['f8', 'i8'])));

  await applyAll(
    file,
    { op: 'convert', path: '/t', chunks: [50] },
    { op: 'dropIndex', path: '/t', columns: ['i8'] },
  );
  expect(await listed(file)).toEqual(['/t f8 medium, out of date']);
});

it('indexes the data columns of a pandas table, and refuses the others', async () => {
  const file = join(scratch, 'frame.h5');
  const withPandas = (code) =>
    python(`import sys, pandas as pd\nstore = pd.HDFStore(sys.argv[1])\n${code}\nstore.close()`, [
      file,
    ]).trim();
  withPandas(`df = pd.DataFrame({"angle": [3.0, 1.0, 2.0], "x": 1, "big": pd.array([1, 2, 3], "uint64")})
store.append("df", df, data_columns=["angle", "big"], index=False)
store["fixed"] = df`);

  await applyAll(file, { op: 'createIndex', path: '/df', columns: ['angle', 'index'] });
  expect(
    withPandas(
      'print(set(store.root.df.table.will_query_use_indexing("angle > 1")), list(store.select("df", "angle > 1").index))',
    ),
  ).toBe("{'angle'} [0, 2]");

  await expectRefused(file, [
    [
      { op: 'createIndex', path: '/df', columns: ['x'] },
      'no field holds the column "x" alone; those that do are index, angle, big',
    ],
    [{ op: 'createIndex', path: '/df', columns: ['big'] }, 'PyTables cannot index "big"'],
    [{ op: 'createIndex', path: '/fixed', columns: ['angle'] }, 'a pandas frame in table format'],
    [{ op: 'dropIndex', path: '/df', columns: ['big'] }, 'has no index'],
  ]);
});
