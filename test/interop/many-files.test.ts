import { readdirSync, renameSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { patternFor } from '../../protocol/address';
import { startEngine } from '../engine';
import { workshop } from './workshop';

const { py, at, run, done, refused } = workshop();
const RUNS = './runs/run_*.h5';

beforeAll(
  () => py`
    import os
    os.mkdir("runs")
    r = np.random.default_rng(4)
    parts = []
    for number in range(40):
        size = [5000, 0, 7][number % 3]
        rows = np.rec.fromarrays([r.normal(size=size), r.choice(["a", "bb"], size).astype(f"S{2 + number}")], names="x,kind")
        with h5py.File(f"runs/run_{number}.h5", "w") as f:
            f.create_dataset("rows", data=np.array(rows[["kind", "x"]].tolist(), [("kind", rows.dtype[1]), ("x", "f8")]) if number % 2 else rows)
            f["frames"] = np.full((number % 3, 2, 2), number)
        parts.append(pd.DataFrame({"x": rows.x, "kind": rows.kind.astype(str), "file": f"run_{number}.h5"}))
    whole = pd.concat(parts, ignore_index=True)
    def exported(wanted): same(pd.read_parquet("out.parquet"), wanted.reset_index(drop=True), check_dtype=False)`,
);

test('columns are matched by name, and filters, sorts and SQL give what pandas gives', async () => {
  const cases = [
    [[], 'whole'],
    [
      ['--where', 'x > 1 & kind == bb', '--sort', 'x'],
      'whole[(whole.x > 1) & (whole.kind == "bb")].sort_values("x")',
    ],
    [
      ['--where', 'file == "run_11.h5" | x < -3'],
      'whole[(whole.file == "run_11.h5") | (whole.x < -3)]',
    ],
    [['--where', 'index >= 4998 & index < 5010'], 'whole[4998:5010]'],
  ];
  for (const [flags, wanted] of cases) {
    await done('export', RUNS, '/rows', './out.parquet', ...flags);
    await py`exported(${wanted})`;
  }
  await done(
    'sql',
    RUNS,
    'SELECT file, max(x) AS x FROM "/rows" GROUP BY 1 ORDER BY 1',
    '--out',
    './out.parquet',
  );
  await py`exported(whole.groupby("file", as_index=False).x.max())`;
});

test.runIf(process.platform === 'linux')(
  'few files are open at a time, and one that changes is named',
  async () => {
    const handles = () => readdirSync('/proc/self/fd').length;
    const [before, file] = [handles(), await startEngine().open(at(RUNS))];
    const y = { view: { path: '/rows', mode: 'auto' }, column: 0 };
    const line = await file.request('plotLine', {
      y,
      xScale: 'linear',
      yScale: 'linear',
      pixels: 99,
    });
    expect(Math.max(...line.y)).toBe(Number(await py`print(whole.x.max())`));
    expect(handles() - before).toBeLessThan(40);

    await py`with h5py.File("runs/run_3.h5", "a") as f: f.attrs["note"] = 1`;
    await expect(file.rows('/rows', { start: 5010 })).rejects.toThrow(
      'run_3.h5: the file has changed',
    );
    await file.request('close');
    await expect.poll(handles).toBeLessThanOrEqual(before);
  },
);

test('a mismatch names the file', async () => {
  await py`
    for name, columns in {"a": {"x": [1.0]}, "b, [2]": {"x": [2.0]}, "c": {"y": [1.0]}, "d": {"x": [1]}, "e": {"x": [1.0], "y": [1.0]}}.items():
        pd.DataFrame(columns).to_hdf(f"{name}.h5", key="df")
    h5py.File("f.h5", "w").close()`;
  const withA = (name) => patternFor([at('a.h5'), at(`${name}.h5`)]);
  expect((await run('cat', withA('b, [2]'), '/df', '--format', 'csv')).stdout).toBe(
    'index,x,file\n0,1,a.h5\n0,2,"b, [2].h5"\n',
  );
  for (const [name, reason] of Object.entries({
    c: 'c.h5: it has no column "x", which a.h5 has',
    d: 'd.h5: its column "x" is i64, but f64 in a.h5',
    e: 'e.h5: it has a column "y", which a.h5 lacks',
    f: 'f.h5: /df does not exist',
    g: 'no such file',
  }))
    expect(await refused('cat', withA(name), '/df')).toContain(reason);
  expect(await refused('du', RUNS)).toContain('this command takes one file');
});

test('h5py reads a master file of links and a virtual dataset, also once the folder has moved', async () => {
  await done('master', RUNS, './runs/master.h5');
  await done('master', RUNS, './runs/master.h5', '--virtual', '/frames');
  expect(await refused('master', RUNS, './other.h5', '--virtual', '/rows')).toContain(
    'run_1.h5: /rows is',
  );

  renameSync(at('runs'), at('moved'));
  await py`
    with h5py.File("moved/master.h5") as f:
        same_array(f["frames"][:, 1, 1], np.repeat(np.arange(40), np.arange(40) % 3))
        same_array(f["run_39/rows"]["x"], parts[39].x.values)`;
});
