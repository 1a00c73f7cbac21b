import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { NativeSource } from '../../main/engine/hdf5/native/native-source';
import { scratchFolder, startEngine } from '../engine';
import { python, pythonModule } from '../python';

const SEED = process.env.H5DESK_SEED ?? '1';
const FILTERS_A_TABLE = process.env.H5DESK_EXHAUSTIVE ? 1000 : 64;

const scratch = scratchFolder();
let cases;

beforeAll(() => {
  cases = JSON.parse(
    pythonModule('makers.random_filters', [scratch, SEED, String(FILTERS_A_TABLE)]),
  );
});
afterEach(() => vi.restoreAllMocks());

async function eachCase(some, work) {
  const engine = startEngine();
  for (const file of new Set(some.map((one) => one.file))) {
    const { request } = await engine.open(file);
    for (const one of some.filter((other) => other.file === file)) {
      await work(
        request,
        { path: one.path, mode: one.path === '/columns' ? 'columns' : 'auto' },
        one,
      );
    }
    await request('close');
  }
}

/** Gives how many chunks the kernel decoded, by table. */
async function expectRowsOfPandas() {
  const chunks = {};
  await eachCase(cases, async (request, view, { path, where, sort, rows }) => {
    const name = `${path}: ${where} ${JSON.stringify(sort)}`;
    const { rowCount, decoded } = await request('select', { view, id: 's', where, sort }).catch(
      (error) => {
        throw new Error(name, { cause: error });
      },
    );
    const { rowNumbers } = await request('readBlock', {
      view: { ...view, selection: 's' },
      rows: { start: 0, count: rowCount },
      columns: { start: 0, count: 0 },
    });
    expect.soft(rowNumbers.join(), name).toBe(rows.join());
    chunks[path] = (chunks[path] ?? 0) + decoded;
  });
  return Object.values(chunks);
}

test('the kernel picks and sorts the rows that pandas does', async () => {
  expect((await expectRowsOfPandas()).map(Math.sign)).toEqual(new Array(8).fill(1));
});

test('so does the plain path', async () => {
  vi.spyOn(NativeSource.prototype, 'track').mockResolvedValue(null);
  expect(await expectRowsOfPandas()).toEqual(new Array(8).fill(0));
});

test('and so do the lines of Copy as Python', async () => {
  const programs = [];
  await eachCase(
    cases.filter((_, at) => at % 4 === 0),
    async (request, view, { where, sort, rows }) =>
      programs.push([await request('pythonFor', { view, where, sort }), rows]),
  );

  writeFileSync(join(scratch, 'programs.json'), JSON.stringify(programs));
  const judge = `
import functools, json, sys, pandas as pd
pd.read_hdf = functools.cache(pd.read_hdf)
for code, rows in json.load(open(sys.argv[1])):
    try:
        exec(code, found := {})
        rising = found["df"]["rising" if "rising" in found["df"] else 1]
        assert (rising * 2).tolist() == rows, "other rows"
    except Exception as error:
        print(code[code.index("df = df"):], repr(error))`;
  expect(python(judge, [join(scratch, 'programs.json')])).toBe('');
});
