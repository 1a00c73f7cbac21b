import { setTimeout as sleep } from 'node:timers/promises';
import { withDocument } from './document';
import { against, elapsed, median, medianOf, memory, peerTime, type Result } from './measure';
import { cached, workload } from './workloads';

const FILTER = 'angle > 179 & marking == "fan"';
const CONDITION = `'(angle > 179) & (marking == b"fan")'`;
const ONE_DAY = '"2020-06-01" <= created < "2020-06-02"';
const GROUP_BY = 'SELECT marking, count(*), avg(angle) FROM "/df" GROUP BY marking';
const view = { path: '/df', mode: 'auto' };

/** PyTables is also timed for the row numbers alone, which is what a selection holds. */
function fastestPeer(file: string, rounds = 5): [string, number] {
  const table = 'with tables.open_file(path) as f: f.root.df.table';
  const times: [string, number][] = [
    ['pandas', peerTime(`pd.read_hdf(path, "df", where='${FILTER}')`, file, { rounds })],
    ['PyTables', peerTime(`${table}.read_where(${CONDITION})`, file, { rounds })],
    ['PyTables', peerTime(`${table}.get_where_list(${CONDITION})`, file, { rounds })],
  ];
  return times.sort((a, b) => a[1] - b[1])[0];
}

function select({ ask }, where: string, sort = [], options = {}) {
  return ask('select', { view, id: 'rows', where, sort }, options);
}

function firstScreen({ ask }) {
  const block = { rows: { start: 0, count: 64 }, columns: { start: 0, count: 16 } };
  return ask('readBlock', { view: { ...view, selection: 'rows' }, ...block });
}

/** Each round has a new engine, which shows the table and has listed no chunks. */
function firstTime(file: string, work, rounds = 5, before = undefined): Promise<number> {
  return medianOf(
    () =>
      withDocument(file, async (document) => {
        await document.screen('/df');
        await before?.(document);
        return elapsed(() => work(document));
      }),
    rounds,
  );
}

const firstScan = (file: string, rounds = 5) =>
  firstTime(file, (document) => select(document, FILTER).then(() => firstScreen(document)), rounds);

export async function filters(): Promise<Result[]> {
  const results = [];
  for (const [name, times, ...complib] of [
    ['uncompressed', 4],
    ['zlib', 5, 'zlib'],
    ['blosc', 2.5, 'blosc:lz4'],
  ] as const) {
    const file = await cached(workload('table', 10_000_000, ...complib));
    results.push(
      against(`Filter 10M rows, ${name}`, await firstScan(file), fastestPeer(file), 1 / times),
    );

    const indexed = await cached(workload('indexed', 10_000_000, ...complib));
    const [peer, time] = fastestPeer(indexed);
    results.push(
      against(`The same, with an index`, await firstScan(indexed), [`${peer}, indexed`, time], 1),
    );
  }

  const [first, second] = await withDocument(
    workload('table', 10_000_000, 'zlib'),
    async (document) => [
      await select(document, ONE_DAY.replaceAll('06', '03')),
      await select(document, ONE_DAY),
    ],
  );
  const share = second.decoded / first.decoded;
  const ours = `${second.decoded} of ${first.decoded} chunks`;
  return [
    ...results,
    {
      what: 'A later filter for one day',
      ours,
      peer: '',
      ratio: `${(100 * share).toFixed(2)}%`,
      target: { text: '5%', met: share < 0.05 },
    },
  ];
}

export async function sql(): Promise<Result[]> {
  const file = await cached(workload('table', 10_000_000));
  const read = 'pd.read_hdf(path, "df", columns=["marking", "angle"])';
  const group = peerTime(`${read}.groupby("marking").angle.agg(["size", "mean"])`, file, {
    rounds: 3,
  });
  const sort = peerTime(`pd.read_hdf(path, "df").sort_values("angle", kind="stable")`, file, {
    rounds: 3,
  });
  const byAngle = [{ column: 3, descending: false }];

  const groupBy = ({ ask }) => ask('runSql', { id: 'result', sql: GROUP_BY });
  const startDuckDb = ({ ask }) => ask('runSql', { id: 'start', sql: 'SELECT 1' });

  return [
    against(
      'SQL group-by, 10M rows',
      await firstTime(file, groupBy, 5, startDuckDb),
      ['pandas', group],
      1 / 10,
    ),
    against(
      'The same, with the start of DuckDB',
      await firstTime(file, groupBy),
      ['pandas', group],
      1 / 10,
    ),
    against(
      'Sort 10M rows',
      await firstTime(
        file,
        (document) => select(document, '', byAngle).then(() => firstScreen(document)),
        3,
      ),
      ['pandas', sort],
    ),
  ];
}

export async function largeQueries(): Promise<Result[]> {
  const [small, large] = [
    await cached(workload('table', 10_000_000)),
    await cached(workload('table', 100_000_000)),
  ];
  const scaled = against(
    'Filter 100M rows',
    await firstScan(large),
    ['10M rows', await firstScan(small)],
    11,
  );
  const peak = (what: string, work) =>
    withDocument(large, async (document) =>
      work(document).then(() => memory(`Engine, ${what} 100M rows`, document.peakBytes(), 600)),
    );

  const during = await withDocument(large, async (document) => {
    const idle = await medianOf((round) =>
      elapsed(() => document.screen('/df', round * 1_000_003)),
    );
    const [screens, cancels] = [[], []];
    for (let round = 0; round < 7; round++) {
      const controller = new AbortController();
      const scan = select(document, FILTER, [], { signal: controller.signal }).catch(
        () => undefined,
      );
      await sleep(100);
      screens.push(await elapsed(() => document.screen('/df', 50_000_000 + round * 1_000_003)));
      controller.abort();
      cancels.push(await elapsed(() => scan));
    }
    return [
      against('Read a screen during a scan', median(screens), ['no scan', idle]),
      against('Cancel a scan', median(cancels), ['one frame', 1000 / 60]),
    ];
  });

  return [
    scaled,
    await peak('filtering', (document) => select(document, FILTER)),
    await peak('grouping', ({ ask }) => ask('runSql', { id: 'result', sql: GROUP_BY })),
    await peak('sorting', (document) => select(document, '', [{ column: 3, descending: true }])),
    ...during,
  ];
}
