import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { electronLaunch } from '../../scripts/setup/electron.mjs';
import { withDocument } from './document';
import { against, elapsed, medianOf, peerTime, ROUNDS, withFolder, type Result } from './measure';
import { cached, workload } from './workloads';

const LINEAR = { xScale: 'linear', yScale: 'linear' };
const ANGLE = { view: { path: '/df', mode: 'auto' }, column: 3 };
const VIEWERS = { ViTables: ['vitables'], 'silx view': ['silx', 'view'] };

export async function plots(): Promise<Result[]> {
  const stack = await cached(workload('stack', ROUNDS + 1));
  const side = { start: 0, count: 2048 };
  const step = await withDocument(stack, async ({ ask }) => {
    const frame = (at: number) =>
      ask('plotTile', {
        view: {
          path: '/frames',
          mode: 'auto',
          plane: { rowAxis: 1, columnAxis: 2, at: [at, 0, 0] },
        },
        ...{ rows: side, columns: side, width: 768, height: 640, pooling: 'mean' },
      });
    await frame(0);
    return medianOf((round) => elapsed(() => frame(round + 1)));
  });
  const read = peerTime('frames[turn + 1]', stack, {
    before: 'frames = h5py.File(path)["frames"]; frames[0]',
  });

  const table = await cached(workload('table', 10_000_000));
  const line = (more = {}) =>
    medianOf(() =>
      withDocument(table, async ({ ask, screen }) => {
        await screen('/df');
        return elapsed(() => ask('plotLine', { y: ANGLE, ...LINEAR, pixels: 1024, ...more }));
      }),
    );
  const column: [string, number] = [
    'PyTables reads the column',
    peerTime('rows.col("angle")', table, { before: 'rows = tables.open_file(path).root.df.table' }),
  ];

  return [
    against('Next 2048 × 2048 gzip frame, reduced', step, ['h5py reads it', read], 1),
    against('Line of 10M points', await line(), column, 1),
    against('The same, against the index', await line({ x: { ...ANGLE, column: 0 } }), column, 1),
  ];
}

/** Until X shows a window with a title that names the program. */
async function timeToWindow([program, ...args]: string[], file: string, home: string) {
  const start = performance.now();
  const env = { ...process.env, HOME: home, XDG_RUNTIME_DIR: home, PATH: '/usr/bin:/bin' };
  const child = spawn(program, [...args, file], { env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  try {
    const search = ['search', '--onlyvisible', '--name', '^(ViTables [0-9]|Silx viewer)'];
    while (spawnSync('xdotool', search).status !== 0) {
      if (performance.now() - start > 60_000) throw new Error(`${program} showed no window`);
      await Promise.race([sleep(50), ended]);
    }
    return performance.now() - start;
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

/** The page notes the time itself, and is asked once all is over. */
async function timeToRows(file: string, folder: string) {
  const { executable, args, env } = await electronLaunch();
  const start = Date.now();
  const child = spawn(executable, ['--remote-debugging-port=0', ...args, `${file}::/df`], {
    env: { ...env, H5DESK_USER_DATA: folder },
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  try {
    await sleep(4000);
    const [port] = readFileSync(join(folder, 'DevToolsActivePort'), 'utf8').split('\n');
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
    const [page] = browser.contexts()[0].pages();
    const end = () =>
      performance.timeOrigin + performance.getEntriesByName('first rows')[0].startTime;
    return (await page.evaluate(end)) - start;
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

/** Needs Debian's `vitables`, `silx` and `xdotool`. */
export async function launching(): Promise<Result[]> {
  const file = await cached(workload('table', 10_000_000));
  return withFolder(async (folder) => {
    const ours = await medianOf(() => timeToRows(file, folder));

    const results = [];
    for (const [name, command] of Object.entries(VIEWERS)) {
      const peer = await medianOf(() => timeToWindow(command, file, folder));
      results.push(against('Launch to first rows', ours, [`${name} shows its window`, peer], 1));
    }
    return results;
  });
}
