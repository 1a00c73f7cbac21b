import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { amongText, conditionText, narrowedText } from '../../protocol/filter-text';
import { expectRefused, scratchFolder, startEngine } from '../engine';
import { python, withH5py } from '../python';
import { fromPandas, printed, surveyIn } from './survey';

const scratch = scratchFolder();
const view = { path: '/df', mode: 'auto' };
const selected = { ...view, selection: 's' };
const COLUMN = { index: 0, image_id: 1, marking: 2, x: 3, votes: 4, rising: 5, size: 6, month: 7 };

let file;
beforeAll(() => {
  file = surveyIn(scratch, 'survey.h5');
});

const cat = (...args) => printed('cat', file, ...args);
const opened = (name) => startEngine().open(surveyIn(scratch, name));

describe('cat', () => {
  test('gives the rows that pandas picks in memory, whatever is indexed', async () => {
    const filters = {
      'x > 0': 'df.x > 0',
      'x != 1': 'df.x != 1',
      '~(x > 0)': '~(df.x > 0)',
      'image_id == PSP_003092_0985': 'df.image_id == "PSP_003092_0985"',
      'index > 20121114': 'df.index > "2012-11-14"',
      'month == day': 'df.month == df.day',
      'month == Period("2012-01-01", "D")': 'df.month == pd.Period("2012-01-01", "D")',
      'size > s & marking.isna()': '(df["size"] > "s") & df.marking.isna()',
      [`rising in [${Array.from({ length: 5000 }, (_, at) => 3 * at)}]`]: 'df.rising % 3 == 0',
    };
    const found = [];
    for (const where of Object.keys(filters))
      found.push((await cat('/df', '--where', where, '--columns', 'rising')).flat());
    expect(found).toEqual(fromPandas(`[df.rising[mask] for mask in [${Object.values(filters)}]]`));
  });

  test('sorts, counts, and takes columns, a range, a plane and plain arrays', async () => {
    const sorted = await cat(
      '/df',
      '--where',
      'votes > 20 & columns=[x, rising]',
      '--sort',
      'x:desc',
      '--sort',
      'size',
    );
    const expected = fromPandas(
      'df[df.votes > 20].sort_values(["x", "size"], ascending=[False, True], kind="stable").rising',
    );
    expect(sorted.map((row) => row.slice(2))).toEqual(expected.map((value) => [value]));

    expect(
      await cat('/df', '--where', 'rising >= 10', '--start', '3', '--stop', '8', '--count'),
    ).toEqual([3]);
    expect(await cat('/line', '--where', 'value > 1 and index != 2', '--sort', 'value')).toEqual([
      [3],
      [5],
    ]);
    expect(
      await cat('/cube', '--slice', '1,:,2:', '--where', '`0` > 12', '--sort', '3:desc'),
    ).toEqual([
      [22, 23],
      [18, 19],
    ]);
  });

  test('queries tables that share their rows as one', async () => {
    const expected = fromPandas(
      'pd.HDFStore(sys.argv[1], "r").select_as_multiple(["left", "right"], "votes > 21", "left").dropna().values',
      '',
      file,
    );
    const rows = await cat(
      '/left',
      '--with',
      '/right',
      '--where',
      'votes > 21 & notna(x)',
      '--columns',
      'votes,x',
    );
    expect(rows).toEqual(expected);
  });

  test.each([
    [['/df', '--where', 'month < day'], 'periods of the frequencies M and D have no order'],
    [
      ['/df', '--where', 'x > 1 & vots < 3'],
      'there is no column vots; did you mean votes? (at character 9)',
    ],
    [['/df', '--where', 'size > huge'], 'huge is not one of the categories'],
    [['/df', '--where', '__import__("os")'], 'there is no function __import__'],
    [['/df', '--sort', 'y'], 'there is no column "y"'],
    [['/cube', '--where', '`0` > 1'], 'takes one plane of an array'],
    [['/left', '--with', '/short'], '/left has 3000 rows and /short has 2'],
  ])('refuses %j', async (args, reason) => {
    expect(await cat(...args)).toContain(reason);
  });
});

describe('a selection', () => {
  test('is edited by the numbers that its rows have in the table', async () => {
    const { request, edit, opened: state } = await opened('edited.h5');
    await request('select', {
      view,
      id: 's',
      where: 'votes > 20',
      sort: [{ column: COLUMN.rising, descending: true }],
    });
    const naming = (start, count) =>
      request('rowsForEdit', { view: selected, rows: { start, count } });
    const { rowCount } = await request('describeTable', { view: selected });
    expect(await naming(0, rowCount)).toEqual({ where: 'votes > 20' });

    await request('setCell', { view: selected, row: 1, column: COLUMN.votes, text: '0' });
    await edit({
      op: 'setCells',
      path: '/df',
      ...(await naming(2, 2)),
      columns: ['x'],
      values: [[70], [80]],
    });
    await edit({
      op: 'fill',
      path: '/df',
      ...(await naming(3, 2)),
      columns: ['marking'],
      value: 'new',
    });
    const block = await request('readBlock', {
      view: selected,
      rows: { start: 0, count: 4 },
      columns: { start: 0, count: 9 },
    });
    expect(block.edited.map(({ row, column }) => `${row},${column}`).sort()).toEqual([
      '1,4',
      '2,3',
      '3,2',
      '3,3',
    ]);

    // The filter no longer matches one of the rows that are shown.
    expect((await naming(0, rowCount)).at).toHaveLength(rowCount);
    await edit({ op: 'deleteRows', path: '/df', ...(await naming(5, 3)) });
    await expect(
      request('setCell', { view: selected, row: 0, column: 4, text: '1' }),
    ).rejects.toMatchObject({ code: 'stale' });
    await edit({ op: 'fill', path: '/df', where: 'votes == 3', columns: ['votes', 'x'], value: 4 });
    await request('save');

    const steps = `
rows = df.index[df.votes > 20][::-1]
df.loc[rows[1], "votes"] = 0
df.loc[rows[2:4], "x"] = [70, 80]
df.loc[rows[3:5], "marking"] = "new"
df.loc[df.votes == 3, ["votes", "x"]] = 4`;
    expect(
      fromPandas('df.drop(rows[5:8]).equals(pd.read_hdf(sys.argv[1], "df"))', steps, state.file),
    ).toBe(true);
  });

  test('of tables side by side passes an edit to the table that has the column', async () => {
    const { request, rows } = await opened('joined.h5');
    const joined = { path: '/left', mode: 'auto', with: ['/right'] };
    await request('select', {
      view: joined,
      id: 's',
      where: 'index > "2012-11-10 02:30"',
      sort: [],
    });
    await request('setCell', {
      view: { ...joined, selection: 's' },
      row: 1,
      column: 2,
      text: '99',
    });
    expect((await rows('/right', { start: 4, count: 1 }))[0][1]).toBe(99);
  });

  test('cannot name rows that an edit should not take', () =>
    expectRefused(file, [
      [{ op: 'deleteRows', path: '/df', at: [3000] }, 'row 3000 is out of range'],
      [{ op: 'deleteRows', path: '/df', at: [1], where: 'x > 0' }, '"at" goes without'],
      [{ op: 'deleteRows', path: '/df', where: 'columns=[x]' }, 'holds no condition'],
      [
        { op: 'setCells', path: '/df', at: [1, 1], columns: ['x'], values: [[1], [2]] },
        'another row for each line',
      ],
    ]));

  test('skips the chunks that an earlier scan has shown to lie outside a range, until they are edited', async () => {
    const path = surveyIn(scratch, 'chunks.h5');
    withH5py(
      path,
      'a',
      'f.create_dataset("n", data=np.arange(100_000), chunks=(1000,), compression="gzip")',
    );
    const { request, edit } = await startEngine().open(path);
    const select = (where) =>
      request('select', { view: { path: '/n', mode: 'auto' }, id: 's', where, sort: [] });

    expect(await select('value < 10')).toEqual({ rowCount: 10, decoded: 100 });
    expect(await select('50500 <= value < 51500')).toEqual({ rowCount: 1000, decoded: 2 });
    await edit({ op: 'set', path: '/n', index: [7], value: 51_000 });
    expect((await select('50500 <= value < 51500')).rowCount).toBe(1001);
  });

  test('larger than its share of memory is read back whole', async () => {
    const path = surveyIn(scratch, 'long.h5');
    withH5py(path, 'a', 'f["n"] = np.arange(7_500_000, dtype="i4")');
    const { request } = await startEngine({ recoveryFolder: scratch }).open(path);
    const numbers = { path: '/n', mode: 'auto' };
    await request('select', { view: numbers, id: 's', where: 'value >= 5', sort: [] });

    const all = [{ start: 0, count: 7_499_995 }];
    const { sum } = await request('summarize', {
      view: { ...numbers, selection: 's' },
      rows: all,
      columns: [{ start: 0, count: 1 }],
    });
    expect(sum).toBe((7_500_000n * 7_499_999n) / 2n - 10n);
  });
});

describe('a column', () => {
  let request;
  beforeAll(async () => {
    ({ request } = await startEngine().open(file));
    await request('select', {
      view,
      id: 's',
      where: 'votes > 10',
      sort: [{ column: COLUMN.rising, descending: true }],
    });
  });

  test('has the distinct values and the statistics that pandas gives', async () => {
    const expected = fromPandas(
      `[some.marking.fillna("").value_counts().to_dict(), some.x.describe(), np.histogram(some.x.dropna(), 24)[0], some.index.to_series().median().isoformat()]`,
      'some = df[df.votes > 10]',
    );
    const { values } = await request('distinct', { view: selected, column: COLUMN.marking });
    expect(values.map(({ value, count }) => [value ?? '', count])).toEqual(
      Object.entries(expected[0]),
    );

    const factsOf = ({ facts }) =>
      Object.fromEntries(facts.map(({ name, value }) => [name, value]));
    const statistics = await request('statistics', { view: selected, column: COLUMN.x });
    const described = [
      'Values',
      'Mean',
      'Standard deviation',
      'Least',
      '25%',
      'Median',
      '75%',
      'Most',
    ];
    expect(described.map((name) => factsOf(statistics)[name])).toEqual(
      expected[1].map((value) => expect.closeTo(value, 12)),
    );
    expect(statistics.bars.map(({ count }) => count)).toEqual(expected[2]);

    const times = factsOf(await request('statistics', { view: selected, column: COLUMN.index }));
    expect(times.Median.slice(0, 19)).toBe(expected[3].slice(0, 19));
    expect(factsOf(await request('statistics', { view, column: COLUMN.marking })).Distinct).toBe(3);
  });

  test('gives quick filters that match as many rows as it counted', async () => {
    for (const [name, column] of Object.entries(COLUMN)) {
      const values = (await request('distinct', { view, column })).values.slice(0, 4);
      const count = async (where) =>
        (await request('select', { view, id: 'quick', where, sort: [] })).rowCount;

      for (const { value, count: expected } of values)
        expect.soft(await count(conditionText(name, '==', value)), name).toBe(expected);
      const among = amongText(
        name,
        values.map(({ value }) => value),
      );
      const total = values.reduce((sum, one) => sum + one.count, 0);
      expect.soft(await count(narrowedText('votes < 0 or votes >= 0', among)), among).toBe(total);
    }
  });

  test.each([
    ['rising', '10', 'exact', 5],
    ['rising', '11', 'exact', 'no row has the value 11'],
    ['rising', '11', 'previous', 5],
    ['rising', '11', 'next', 6],
    ['rising', '11', 'nearest', 6],
    ['rising', '10.9', 'nearest', 5],
    ['rising', '-4', 'previous', 'no row has a value at or before -4'],
    ['rising', '1e9', 'nearest', 2999],
    ['index', '2012-11-10 02:30:00.000000001', 'nearest', 3],
    ['index', '2012-11-10 02:30', 'nearest', 2],
    ['index', '20121111', 'next', 24],
    ['month', '2013-02', 'exact', 13],
    ['marking', 'fan', 'nearest', 'only numbers and times'],
  ])('%s goes to %s, %s', async (name, text, seek, expected) => {
    const found = request('findValue', { view, column: COLUMN[name], text, seek });
    if (typeof expected === 'string') await expect(found).rejects.toThrow(expected);
    else expect(await found).toEqual({ row: expected });
  });

  test('goes to a value where it is not sorted, and within a selection', async () => {
    const expected = fromPandas(
      '[(df.x == df.x[df.x < 2.5].max()).argmax(), (df.rising[df.votes > 10] > 3001).sum() - 1]',
    );
    const find = async (within, column, text, seek) =>
      (await request('findValue', { view: within, column, text, seek })).row;
    expect([
      await find(view, COLUMN.x, '2.5', 'previous'),
      await find(selected, COLUMN.rising, '3001', 'next'),
    ]).toEqual(expected);
  });
});

test('finds the rows of an array of the newest format that can grow sideways', async () => {
  const file = join(scratch, 'sideways.h5');
  const code = `
import sys, h5py, numpy as np
with h5py.File(sys.argv[1], "w", libver="latest") as f:
    f.create_dataset("x", data=np.arange(12).reshape(4, 3), chunks=(4, 1), maxshape=(8, None))`;
  python(code, [file]);

  expect(await printed('cat', file, '/x', '--where', '`2` == 5')).toEqual([[3, 4, 5]]);
});
