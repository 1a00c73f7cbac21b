import { copyFileSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { parseCommand } from '../../protocol/script';
import { withDocument } from './document';
import {
  against,
  elapsed,
  median,
  medianOf,
  memory,
  peerTime,
  withFolder,
  type Result,
} from './measure';
import { workload } from './workloads';

const COMPUTED = { op: 'addColumn', name: 'r', expression: 'sqrt(x*x + y*y)' };
const IN_PANDAS = `df = pd.read_hdf(path, "df"); df["r"] = np.sqrt(df.x * df.x + df.y * df.y); \\
df.to_hdf(path + ".out", key="df", mode="w", format="table", index=False, data_columns=["image_id", "marking", "angle", "created"])`;

const editOf = (command) => ({ edit: parseCommand(JSON.stringify({ path: '/df', ...command })) });

/** A copy that is wholly on disk, or the first Save would wait for all of it. */
function withCopy<T>(rows: number, work: (file: string) => Promise<T>): Promise<T> {
  return withFolder(async (folder) => {
    const file = join(folder, 'copy.h5');
    copyFileSync(workload('table', rows), file);

    const handle = await open(file, 'r+');
    await handle.sync().finally(() => handle.close());
    return work(file);
  });
}

function savingOneCell(rows: number): Promise<[string, number]> {
  return withCopy(rows, (file) =>
    withDocument(file, async ({ ask }) => {
      const time = await medianOf(async (row) => {
        await ask('edit', editOf({ op: 'set', row: 1000 * row, column: 'x', value: -1 }));
        return elapsed(() => ask('save'));
      });
      return [`${(statSync(file).size / 1e9).toFixed(2)} GB`, time];
    }),
  );
}

export async function saving(): Promise<Result[]> {
  const small = await savingOneCell(10_000_000);
  const [size, time] = await savingOneCell(100_000_000);
  return [against(`Save of one cell, ${size}`, time, small, 3)];
}

export function undoing(): Promise<Result[]> {
  const edits = {
    'a cell edit': { op: 'set', row: 3, column: 'x', value: -1 },
    'a deleted table': { op: 'delete' },
    'rows deleted by a filter': { op: 'deleteRows', where: 'angle > 179' },
    'a computed column': COMPUTED,
  };

  return withDocument(workload('table', 10_000_000), async ({ ask, screen }) => {
    const results = [];
    for (const [name, command] of Object.entries(edits)) {
      await ask('edit', editOf(command));

      const reads = [];
      const undo = await medianOf(async (round) => {
        if (round > 0) await ask('redo');
        const time = await elapsed(() => ask('undo'));
        reads.push(await elapsed(() => screen('/df')));
        return time;
      });
      results.push(
        against(`Undo of ${name}, 10M rows`, undo, ['the screen read after it', median(reads)], 1),
      );
    }
    return results;
  });
}

function computing(rows: number, peer: [string, number], most?: number): Promise<Result[]> {
  const size = `${rows / 1e6}M rows`;
  return withCopy(rows, (file) =>
    withDocument(file, async ({ ask, peakBytes }) => {
      const edit = await elapsed(() => ask('edit', editOf(COMPUTED)));
      const save = await elapsed(() => ask('save'));
      return [
        against(`Computed column, ${size}`, edit, peer, most),
        against(`The same and its Save, ${size}`, edit + save, peer, most),
        memory('Engine peak meanwhile', peakBytes(), 600),
      ];
    }),
  );
}

export async function columns(): Promise<Result[]> {
  const pandas = await withCopy(10_000_000, async (file) =>
    peerTime(IN_PANDAS, file, { rounds: 1 }),
  );
  return [
    ...(await computing(10_000_000, ['pandas read, assign, write', pandas], 1 / 3)),
    ...(await computing(100_000_000, ['10 × that of pandas on 10M', 10 * pandas])),
  ];
}
