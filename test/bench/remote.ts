import { dirname, basename, join } from 'node:path';
import { python } from '../python';
import { startRelay } from '../servers/start';
import { withDocument } from './document';
import { against, elapsed, median, withFolder, type Result } from './measure';
import { cached, workload } from './workloads';

const LATENCY = { delay: 30 };
const ROUNDS = 3;
const view = { path: '/df', mode: 'auto' };

/** With each of fsspec's caches that suits a scan. It prints the count and the milliseconds. */
const PEER = `
import sys, time, fsspec, h5py
start = time.perf_counter()
with fsspec.open(sys.argv[1], cache_type=sys.argv[2]) as remote, h5py.File(remote) as f:
    table, count = f["df/table"], 0
    for first in range(0, len(table), 500_000):
        rows = table[first : first + 500_000]
        count += ((rows["angle"] > 179) & (rows["marking"] == b"fan")).sum()
print(count, 1000 * (time.perf_counter() - start))`;

function atMost(what: string, count: number, most: number): Result {
  return {
    what,
    ours: String(count),
    peer: '',
    ratio: '',
    target: { text: String(most), met: count <= most },
  };
}

export async function remote(): Promise<Result[]> {
  const file = await cached(workload('table', 10_000_000));
  const relay = await startRelay(dirname(file));
  const url = `${relay.url}/files/${basename(file)}`;

  /** What the window asks for, up to the first rows. */
  const firstRows = () =>
    withDocument(url, async ({ ask, screen }) => {
      await ask('listGroup', { path: '/', order: 'natural', storage: false, start: 0, count: 100 });
      for (const method of ['describe', 'readAttributes']) await ask(method, { path: '/df' });
      await screen('/df');
      await ask('close');
    });
  const withCache = (work) =>
    withFolder(async (folder) => {
      process.env.H5DESK_REMOTE_CACHE = join(folder, 'cache');
      await relay.rule(LATENCY);
      return work();
    });

  try {
    const [first, second] = await withCache(async () => {
      await firstRows();
      const counts = await relay.rule(LATENCY);
      await firstRows();
      return [counts, await relay.rule(LATENCY)];
    });

    const [ours, peers, counts] = [[], { bytes: [], background: [] }, new Set()];
    for (let round = 0; round < ROUNDS; round++) {
      await withCache(() =>
        withDocument(undefined, async ({ ask }) => {
          const filter = async () => {
            await ask('open', { file: url, safeMode: false });
            const where = 'angle > 179 & marking == "fan"';
            counts.add((await ask('select', { view, id: 's', where, sort: [] })).rowCount);
          };
          ours.push(await elapsed(filter));
        }),
      );
      for (const [kind, times] of Object.entries(peers)) {
        const [count, time] = python(PEER, [url, kind], { environment: 'servers' })
          .split(' ')
          .map(Number);
        counts.add(count);
        times.push(time);
      }
    }
    if (counts.size !== 1) throw new Error(`The counts differ: ${[...counts].join(', ')}`);

    const [usual, background] = Object.values(peers).map(median);
    return [
      atMost('First rows of 690 MB over HTTP: kB fetched', Math.ceil(first.bytes / 1000), 5000),
      atMost('Their requests', first.requests, 20),
      atMost('A second open: requests for data', second.methods.GET ?? 0, 0),
      against(
        'Open and filter it, with an empty cache',
        median(ours),
        ['h5py over fsspec', usual],
        1 / 3,
      ),
      against("The same, against fsspec's background cache", median(ours), [
        'h5py over fsspec',
        background,
      ]),
    ];
  } finally {
    await relay.stop();
  }
}
