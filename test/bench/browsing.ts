import assert from 'node:assert/strict';
import { cellSelector } from '../e2e/desk';
import { withDocument } from './document';
import {
  against,
  closeFile,
  elapsed,
  medianOf,
  memory,
  peakOf,
  peerTime,
  timeToShow,
  withDesk,
  type Result,
} from './measure';
import { workload } from './workloads';

const BILLION = 1_000_000_000;

/** Rows all over a dataset, each in a chunk of its own. The peer reads the same. */
const rowFor = (turn: number, rows: number) => Math.floor((rows * (turn + 1)) / 16) + 1000;
const JUMPS = 15;

export async function groups(): Promise<Result[]> {
  const [large, vast] = [workload('group', 100_000), workload('group', 1_000_000)];
  const listing = peerTime('f = h5py.File(path); list(f["runs"]); f.close()', large);

  const firstScreen = await withDesk((desk) =>
    medianOf(() => timeToShow(desk, large, '/runs', '[role=option][id$="-20"] .member-name')),
  );

  const peak = await withDesk(async (desk) => {
    const member = (name) =>
      desk.page.getByRole('option').getByText(name, { exact: true }).waitFor({ timeout: 300_000 });
    await desk.handOver(vast, '/runs');
    await member('run_0');
    for (const share of [0.1, 0.3, 0.5, 0.7, 0.9, 1]) await desk.scroll('Scroll Members', share);
    await member('run_999999');

    await desk.page.getByRole('searchbox').fill('run_99999?');
    await desk.page.getByText('10 matches', { exact: true }).waitFor({ timeout: 300_000 });
    return peakOf(desk);
  });

  return [
    against(
      'Open to first screen, 100,000 members',
      firstScreen,
      ['h5py lists the names', listing],
      1,
    ),
    memory('Engine peak, scrolling and searching 1M members', peak, 500),
  ];
}

export async function jumps(): Promise<Result[]> {
  const long = workload('long', BILLION);
  const cases = [
    { what: '1G rows, gzip', file: long, path: '/x', dataset: 'x', rows: BILLION },
    {
      what: '10M-row table, zlib',
      file: workload('table', 1e7, 'zlib'),
      path: '/df',
      dataset: 'df/table',
      rows: 1e7,
    },
    {
      what: '10M-row table, blosc',
      file: workload('table', 1e7, 'blosc:lz4'),
      path: '/df',
      dataset: 'df/table',
      rows: 1e7,
    },
  ];
  const results: Result[] = [];

  await withDesk(async (desk) => {
    const farEnds = [
      { file: long, path: '/x', row: BILLION - 1, column: 0, text: String(BILLION - 1) },
      { file: workload('wide', 200), path: '/df', row: 99_999, column: 200, text: '19999999' },
    ];
    for (const { file, path, row, column, text } of farEnds) {
      await desk.handOver(file, path);
      await desk.cell(0).click();
      const time = await desk.timeKey('Mod+End', cellSelector(row, column));
      assert.equal(await desk.cell(row, column).textContent(), text);
      results.push(
        against(`Last cell (row ${row}, column ${column}) is right`, time, [
          'one frame at 60 Hz',
          1000 / 60,
        ]),
      );
      await closeFile(desk);
    }

    for (const { what, file, path, dataset, rows } of cases) {
      const before = `d = h5py.File(path)["${dataset}"]; rows = ${JSON.stringify([...Array(JUMPS).keys()].map((turn) => rowFor(turn, rows)))}`;
      const peer: [string, number] = [
        'h5py, one chunk',
        peerTime('d[rows[turn] : rows[turn] + 64]', file, { before, rounds: JUMPS }),
      ];

      const read = await withDocument(file, async ({ screen }) => {
        await screen(path);
        return medianOf((turn) => elapsed(() => screen(path, rowFor(turn, rows))), JUMPS);
      });

      await desk.handOver(file, path);
      await desk.cell(0).click();
      const painted = await medianOf(async (turn) => {
        await desk.press('Mod+G');
        await desk.page
          .getByRole('dialog')
          .getByRole('textbox')
          .fill(String(rowFor(turn, rows)));
        return desk.timeKey('Enter', cellSelector(rowFor(turn, rows), 0));
      }, JUMPS);
      await closeFile(desk);

      results.push(
        against(`Jump, ${what}: read`, read, peer),
        against(`Jump, ${what}: key to screen`, painted, peer, 2),
      );
    }
  });
  return results;
}
