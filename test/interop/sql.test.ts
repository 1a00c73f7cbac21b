import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Database } from '../../main/engine/query/sql/database';
import { editFile, expectRefused, h5desk, hashOf, scratchFolder, startEngine } from '../engine';
import { python } from '../python';
import { fromPandas, printed, surveyIn } from './survey';

const scratch = scratchFolder();
let file, other;
beforeAll(() => {
  [file, other] = [surveyIn(scratch, 'survey.h5'), surveyIn(scratch, 'other.h5')];
});

test('groups, joins and windows give what pandas gives', async () => {
  const queries = {
    'SELECT marking, count(*), count(x), sum(x), max(image_id) FROM "/df" WHERE marking IS NOT NULL GROUP BY 1 ORDER BY 1':
      'df.groupby("marking").agg(a=("x", "size"), b=("x", "count"), c=("x", "sum"), d=("image_id", "max")).reset_index().values',
    'SELECT sum(votes * weight) FROM "survey.h5:/df" JOIN "other.h5:/short" USING (marking)':
      '[[(df.votes * df.marking.map({"fan": 2, "none": 5})).sum()]]',
    'SELECT sum(votes) OVER (ORDER BY index ROWS 2 PRECEDING) FROM "/df" ORDER BY index DESC LIMIT 5':
      'df[["votes"]].rolling(3).sum()[::-1][:5].values',
    'SELECT size, min(index) FROM "/df" WHERE size < \'s\' GROUP BY 1 ORDER BY 1':
      '[[size, df.index[df["size"] == size].min().isoformat()] for size in "lm"]',
    'SELECT x FROM "/left + /right" WHERE votes > 21 AND x IS NOT NULL':
      'df[df.votes > 21][["x"]].dropna().values',
    'WITH big AS (FROM "/line" WHERE value > 1) SELECT a.value, count(*) FROM big a, "/line" b WHERE b.value < a.value GROUP BY 1 ORDER BY 1':
      '[[3, 1], [5, 2], [9, 3]]',
  };
  const found = [];
  for (const sql of Object.keys(queries)) found.push(await printed('sql', file, other, sql));
  expect(found).toEqual(fromPandas(`[${Object.values(queries)}]`));
});

test('every value of a table comes through as cat prints it', async () => {
  const cat = await h5desk(['cat', file, '/df', '--format', 'csv']);
  expect(await h5desk(['sql', file, 'FROM "/df"', '--format', 'csv'])).toEqual({
    ...cat,
    stdout: cat.stdout.replaceAll(',NaN,', ',,'),
  });
});

test('SQL touches no other file, and a mistake has its place', async () => {
  const [secret, made] = [join(scratch, 'secret.csv'), join(scratch, 'made.csv')];
  writeFileSync(secret, 'a\n1\n');
  const before = hashOf(file);
  const { request } = await startEngine().open(file);

  for (const [sql, reason, underlined] of [
    [`FROM read_csv('${secret}')`, 'read_csv cannot be used here', 'read_csv'],
    [`FROM '${secret}'`, 'does not exist', `'${secret}'`],
    [`COPY (SELECT 1) TO '${made}'`, 'Only a query such as SELECT'],
    [`ATTACH '${made}'`, 'Only a query such as SELECT'],
    ['INSTALL excel', 'Only a query such as SELECT'],
    ['SET enable_external_access = true', 'Only a query such as SELECT'],
    ['DELETE FROM "/df"', 'SQL changes no file'],
    ['SELECT 1; SELECT 2', 'only one query'],
    ['SELECT \'é日\', vots FROM "/df"', '"votes"', 'vots'],
    ['SELECT \'é日\' FROM "/df" WHERE ORDER BY 1', 'syntax error', 'ORDER'],
    ['FROM "/nothing"', '/nothing does not exist', '"/nothing"'],
    ['FROM "/left + /short"', '/left has 3000 rows and /short has 2', '"/left + /short"'],
    ['FROM "/cube"', 'has 3 dimensions', '"/cube"'],
    ['FROM "other.h5:/df"', 'no open file is named other.h5', '"other.h5:/df"'],
  ]) {
    const { message, place } = await request('runSql', { id: 'r', sql }).catch((fault) => fault);
    expect
      .soft([message, place && sql.slice(place.at, place.end)], sql)
      .toEqual([expect.stringContaining(reason), underlined]);
  }
  expect([existsSync(made), hashOf(file)]).toEqual([false, before]);
});

test('a query sees unsaved edits, can be cancelled, and its result is paged, filtered and saved as shown', async () => {
  const path = surveyIn(scratch, 'edited.h5');
  const { request, edit } = await startEngine({ recoveryFolder: join(scratch, 'spill') }).open(
    path,
  );
  await edit({ op: 'set', path: '/df', row: 2, column: 'votes', value: 1000 });

  const controller = new AbortController();
  const endless = request(
    'runSql',
    { id: 'r', sql: 'SELECT sum(a.votes + i) FROM "/df" a, range(1000000000000) t(i)' },
    { signal: controller.signal },
  );
  const sql = 'SELECT votes, rising FROM "/df" ORDER BY votes DESC, rising';
  expect(await request('checkSql', { sql })).toMatchObject([{ name: 'votes' }, { name: 'rising' }]);
  controller.abort();
  await expect(endless).rejects.toMatchObject({ code: 'cancelled' });

  expect(await request('runSql', { id: 'r', sql })).toEqual({ rowCount: 3000, warnings: [] });
  await request('undo');
  const view = { path: '', mode: 'auto', result: 'r' };
  await request('select', {
    view,
    id: 's',
    where: 'votes > 22',
    sort: [{ column: 1, descending: false }],
  });
  const { vectors } = await request('readBlock', {
    view: { ...view, selection: 's' },
    rows: { start: 0, count: 1 },
    columns: { start: 0, count: 2 },
  });
  expect(vectors.map(({ values }) => values[0])).toEqual([1000n, 4n]);

  await request('edit', { edit: { op: 'saveQuery', path: '/top', sql }, result: 'r' });
  await request('save');
  expect(fromPandas('pd.read_hdf(sys.argv[1], "top").iloc[0]', '', path)).toEqual([1000, 4]);
  expect(
    readdirSync(join(scratch, 'spill')).flatMap((name) =>
      name.includes('sql') ? readdirSync(join(scratch, 'spill', name)) : [],
    ),
  ).toEqual([]);
});

test('a result is saved in each layout, and its own library reads it', async () => {
  const path = surveyIn(scratch, 'saved.h5');
  const sql =
    'SELECT index, marking, x, nullif(votes, 12) AS votes, x > 0 AS flag, rising::INT2 AS small FROM "/df"';
  const saved = await editFile(
    path,
    ...['pandas', 'pandas-fixed', 'vaex'].map((layout) => ({
      op: 'saveQuery',
      path: `/new/${layout}`,
      sql,
      layout,
    })),
    {
      op: 'saveQuery',
      path: '/new/compound',
      sql: 'SELECT image_id, votes FROM "/df"',
      layout: 'compound',
    },
    { op: 'saveQuery', path: '/new/empty', sql: `${sql} WHERE false` },
    { op: 'saveQuery', path: '/new/large', sql: 'SELECT unnest([NULL, 9007199254740993]) AS n' },
    { op: 'saveQuery', path: '/new/twice', sql: 'SELECT 1 AS a, 2 AS a' },
  );
  expect(saved).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/"votes" has gaps.*floats[^]*"n" .*text/),
  });

  const steps = `
wanted = df[["marking", "x"]].assign(votes=df.votes.mask(df.votes == 12), flag=(df.x > 0).mask(df.x.isna()).astype(float), small=df.rising.astype("i2"))
for key in ("pandas", "pandas-fixed"):
    pd.testing.assert_frame_equal(pd.read_hdf(sys.argv[1], f"new/{key}"), wanted, check_freq=False)
assert pd.read_hdf(sys.argv[1], "new/large").n[1] == "9007199254740993"
assert pd.read_hdf(sys.argv[1], "new/twice").values.tolist() == [[1, 2]]
wanted[:3].to_hdf(sys.argv[1], key="new/pandas", append=True)
records = h5py.File(sys.argv[1])["new/compound"][()]
are_equal = [text.decode() for text in records["image_id"]] == df.image_id.tolist() and (records["votes"] == df.votes).all()`;
  const [areEqual, gaps, markings] = fromPandas(
    '[are_equal, (df.votes == 12).sum(), df.marking.count()]',
    steps,
    path,
  );
  expect(areEqual).toBe(true);

  const judge =
    'import sys, vaex\nv = vaex.open(sys.argv[1], group="/new/vaex")\nprint(v.votes.countmissing(), v.count(v.marking), v.votes.dtype)';
  expect(python(judge, [path], { environment: 'vaex' })).toBe(`${gaps} ${markings} int64\n`);

  await expectRefused(path, [[{ op: 'saveQuery', path: '/df', sql }, '/df already exists']]);
});

test('closing the database waits for the statements under way', async () => {
  const database = new Database();
  const long = `SELECT ${'1, '.repeat(20_000)}1 FROM "/df"`;
  const answers = Promise.all([database.inspect('SELECT 1'), database.inspect(long)]);

  await database.close();
  expect(await answers).toMatchObject([[], [{ name: '/df' }]]);
});
