import { Option, type Command } from 'commander';

import type { Hdf5Object } from '../engine/hdf5/object';
import { offersColumns } from '../engine/tables/group-columns';
import { layoutOf } from '../engine/tables/open-table';
import { clip } from '../engine/tables/spans';
import { warningsOf } from '../engine/tables/table';
import { outsideStorageOption, wholeNumber, withDocument, type OpenFlags } from './open';
import { ROW_FORMATS } from './row-formats';
import { SlicedTable, type SliceRequest } from './sliced-table';
import type { Terminal } from './terminal';

interface Flags extends OpenFlags {
  raw?: boolean;
  slice?: string;
  columns?: string[];
  start?: number;
  stop?: number;
  count?: boolean;
  format: keyof typeof ROW_FORMATS;
}

/** Naming a group with no layout is asking for its datasets as columns. */
async function modeFor(object: Hdf5Object, flags: Flags): Promise<SliceRequest['mode']> {
  if (
    object.kind === 'group' &&
    (flags.raw || !(await layoutOf(object))) &&
    (await offersColumns(object))
  ) {
    return 'columns';
  }
  return flags.raw ? 'raw' : 'auto';
}

/** Under a pandas table the stored values are its one dataset, which is what `--raw` means there. */
async function storedObject(object: Hdf5Object): Promise<Hdf5Object> {
  if (object.kind !== 'group' || !(await layoutOf(object))) return object;

  const table = await object.optionalMember('table');
  return table?.kind === 'dataset' ? table : object;
}

async function cat(named: Hdf5Object, flags: Flags, terminal: Terminal): Promise<void> {
  const object = flags.raw ? await storedObject(named) : named;
  const request = {
    mode: await modeFor(object, flags),
    slice: flags.slice,
    columns: flags.columns,
  };
  const sliced = await SlicedTable.of(object, request);

  const { layoutError } = sliced.table.description;
  if (layoutError) terminal.say(`warning: ${layoutError}; these are the stored values`);
  for (const warning of await warningsOf(sliced.table)) terminal.say(`warning: ${warning}`);

  const { start = 0, stop = Infinity } = flags;
  const rows = clip({ start, count: stop - start }, sliced.rowCount);
  if (flags.count) return terminal.print(String(rows.count));

  const printer = await ROW_FORMATS[flags.format](sliced.columns, terminal);
  for await (const batch of sliced.read(rows)) {
    for (const row of batch) await printer.add(row);
  }
  await printer.end();
}

/** A comma inside brackets belongs to a name such as `m[0,1]`. */
function columnNames(list: string): string[] {
  return list.split(/,(?![\d,]*\])/);
}

export function defineCat(command: Command, terminal: Terminal): void {
  command
    .description('print a table or an array')
    .argument('<file>')
    .argument('<path>')
    .option('--raw', 'print the stored values, with no layout applied')
    .option('--slice <slice>', 'a part of an array, such as 0,10:20,:')
    .option('--columns <a,b>', 'these columns, in this order', columnNames)
    .option('--start <n>', 'the first row, from 0', wholeNumber)
    .option('--stop <n>', 'the row to stop before', wholeNumber)
    .option('--count', 'print only the number of rows')
    .addOption(new Option('--format <format>').choices(Object.keys(ROW_FORMATS)).default('table'))
    .addOption(outsideStorageOption())
    .action((file: string, path: string, flags: Flags) =>
      withDocument(file, flags, terminal, (document) =>
        document.reading(async (content) => cat(await content.object(path), flags, terminal)),
      ),
    );
}
