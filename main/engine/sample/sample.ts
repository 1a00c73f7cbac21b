/** A small made-up file that shows what the app does: a table, an image stack with axes, and links. */
import { parseCommand } from '../../../protocol/script';
import type { Edit } from '../../../protocol/edit';
import { statIfThere } from '../document/file-identity';
import { writeOutput } from '../document/output';
import type { Transaction } from '../document/transaction';
import { formOfType, type Form } from '../edits/columns/form';
import { heldValues } from '../edits/columns/new-values';
import { newTable } from '../edits/editors/new-table';
import { runEdit } from '../edits/run-edit';
import { floatType, integerType } from '../hdf5/data-type';
import { plainStored } from '../hdf5/values/elements';
import type { Job } from '../jobs/job';
import type { Vector } from '../../../protocol/column';

const STATIONS = ['Harbour', 'Hill', 'Airport'];
const HOURS = 2 * 365 * 24;
const [FRAMES, SIDE] = [24, 192];

/** The same noise every time, between -1 and 1. */
const noise = (seed: number): number =>
  2 * Math.abs((Math.sin(seed * 12.9898) * 43_758.5453) % 1) - 1;
const wave = (hour: number, period: number): number => -Math.cos((2 * Math.PI * hour) / period);
const tenths = (value: number): number => Math.round(10 * value) / 10;

async function addWeather(transaction: Transaction): Promise<void> {
  const rowCount = HOURS * STATIONS.length;
  const each = <T>(value: (hour: number, station: number, row: number) => T): T[] =>
    Array.from({ length: rowCount }, (_, row) =>
      value(Math.floor(row / STATIONS.length), row % STATIONS.length, row),
    );
  const column = (name: string, form: Form, values: Vector['values']) => ({
    name,
    values: heldValues(form, { values }, transaction.job),
  });

  const warmth = each((hour, station, row) =>
    tenths(
      11 +
        9 * wave(hour, 8760) +
        4 * wave(hour - 3, 24) +
        3 * wave(hour, 263) -
        1.5 * station +
        noise(row),
    ),
  );
  // A faulty reading, for the user to find and mend.
  warmth[30_001] = 99.9;
  const damp = each((hour, _, row) =>
    Math.round(70 - 14 * wave(hour - 3, 24) - 7 * wave(hour, 8760) + 8 * noise(row + 0.5)),
  );

  const times = BigInt64Array.from(each((hour) => BigInt(Date.UTC(2023, 0, 1, hour)) * 1_000_000n));
  await newTable(transaction, '/weather', 'pandas', {
    rowCount,
    index: [column('time', { kind: 'time', unit: 'ns' }, times)],
    columns: [
      column(
        'station',
        { kind: 'text', width: 16 },
        each((_, station) => STATIONS[station] ?? ''),
      ),
      column('temperature', formOfType(floatType(8)), Float64Array.from(warmth)),
      column('humidity', formOfType(integerType(2, true)), Int16Array.from(damp)),
    ],
    storage: { compression: 'gzip', shuffle: true },
  });
}

function rings(): Uint16Array {
  return new Uint16Array(FRAMES * SIDE * SIDE).map((_, at) => {
    const [frame, row, column] = [
      Math.floor(at / SIDE ** 2),
      Math.floor(at / SIDE) % SIDE,
      at % SIDE,
    ];
    const radius = Math.hypot(row - SIDE / 2, column - SIDE / 2) / (1 + frame / 40);
    return 30 + 10 * noise(at) + 2000 * Math.exp(-radius / 35) * Math.cos(radius / 5) ** 4;
  });
}

async function fill(transaction: Transaction): Promise<void> {
  const run = (command: object): Promise<unknown> =>
    runEdit(parseCommand(JSON.stringify(command)) as Edit, transaction);
  async function note(path: string, attributes: object): Promise<void> {
    for (const [name, value] of Object.entries<unknown>({ ...attributes }))
      await run({ op: 'setAttribute', path, name, value });
  }
  async function array(
    path: string,
    type: string,
    shape: number[],
    values: Uint16Array | Float64Array,
    more = {},
  ): Promise<void> {
    await run({ op: 'createDataset', path, type, shape, ...more });
    await transaction.writer.write(
      path,
      { start: shape.map(() => 0), count: shape },
      [],
      plainStored(Buffer.from(values.buffer)),
    );
  }

  await addWeather(transaction);
  await array('/detector/frames', 'uint16', [FRAMES, SIDE, SIDE], rings(), {
    chunks: [1, SIDE, SIDE],
    compression: 'gzip',
  });
  await note('/detector/frames', { units: 'counts', interpretation: 'image' });
  for (const axis of ['x', 'y']) {
    await array(
      `/detector/${axis}`,
      'float64',
      [SIDE],
      new Float64Array(SIDE).map((_, at) => (at - SIDE / 2) / 4),
    );
    await note(`/detector/${axis}`, { units: 'mm' });
  }
  await note('/detector', { NX_class: 'NXdata', signal: 'frames', axes: ['.', 'y', 'x'] });
  await run({ op: 'link', path: '/links/latest', kind: 'soft', target: '/detector/frames' });
  await run({ op: 'link', path: '/links/same_frames', kind: 'hard', target: '/detector/frames' });
  await note('/', { title: 'Made-up data to try H5Desk on' });
}

export async function createSample(file: string, job: Job): Promise<void> {
  if (!statIfThere(file)?.size)
    await writeOutput(file, { fill, beforeRename: () => Promise.resolve() }, job);
}
