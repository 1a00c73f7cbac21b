import { join } from 'node:path';
import { python } from '../python';
import { withDocument } from './document';
import { against, memory, withFolder, type Result } from './measure';
import { H5DESK, race, run } from './race';
import { cached, workload } from './workloads';

const ROWS = 5_000_000;

const pandas =
  (statement: string, ...files: string[]) =>
  () =>
    python(`import sys, pandas as pd\nsource, out = sys.argv[1:]\n${statement}`, files);

/** Whole commands, each from its start to the sync of its output. */
export async function transfer(): Promise<Result[]> {
  const [csv, table] = [await cached(workload('csv', ROWS)), await cached(workload('table', ROWS))];

  return withFolder(async (folder) => {
    const [h5, parquet] = [join(folder, 'out.h5'), join(folder, 'out.parquet')];
    const read = 'pd.read_csv(source, parse_dates=["created"])';
    const [imported, asTable, asFixed] = await race(
      h5,
      {
        ours: () => run(...H5DESK, 'import', csv, h5, '/df'),
        table: pandas(
          `${read}.to_hdf(out, key="df", format="table", data_columns=True, index=False)`,
          csv,
          h5,
        ),
        fixed: pandas(`${read}.to_hdf(out, key="df")`, csv, h5),
      },
      3,
    );
    const [exported, peer] = await race(
      parquet,
      {
        ours: () => run(...H5DESK, 'export', table, '/df', parquet),
        pandas: pandas('pd.read_hdf(source).to_parquet(out)', table, parquet),
      },
      3,
    );

    return [
      against(
        'Import 5M rows of CSV',
        imported.time,
        ['pandas, to the same table', asTable.time],
        1 / 2,
      ),
      against('The same', imported.time, ['pandas, to a fixed frame', asFixed.time]),
      against('Export 5M rows to Parquet', exported.time, ['pandas', peer.time], 1 / 3),
    ];
  });
}

export async function largeTransfers(): Promise<Result[]> {
  const csv = workload('csv', 10 * ROWS);

  return withFolder(async (folder) => {
    const file = join(folder, 'large.h5');
    run(...H5DESK, 'new', file);
    const importing = await withDocument(file, async ({ ask, peakBytes }) => {
      await ask('offerFiles', { files: [csv] });
      await ask('edit', { edit: { op: 'import', path: '/df', sources: [csv] } });
      await ask('save', {});
      return memory('Engine, importing and saving 50M rows', peakBytes(), 800);
    });

    const exporting = await withDocument(file, async ({ ask, peakBytes }) => {
      await ask('exportTo', {
        view: { path: '/df', mode: 'auto' },
        options: {},
        file: join(folder, 'out.parquet'),
      });
      return memory('Engine, exporting 50M rows to Parquet', peakBytes(), 800);
    });
    return [importing, exporting];
  });
}
