import type { Command } from 'commander';

import type { Hdf5Object } from '../engine/hdf5/object';
import { sideBySide } from '../engine/query/queries';
import { offersColumns } from '../engine/tables/group-columns';
import { layoutOf } from '../engine/tables/open-table';
import { clip } from '../engine/tables/spans';
import { warningsOf } from '../engine/tables/table';
import { catSelected, type SelectFlags } from './cat-selected';
import { outsideStorageOption, wholeNumber, withDocument, type OpenFlags } from './open';
import { formatOption, ROW_FORMATS } from './row-formats';
import { SlicedTable, type SliceRequest } from './sliced-table';
import type { Terminal } from './terminal';

interface Flags extends OpenFlags, SelectFlags {
  raw?: boolean;
  slice?: string;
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
  const selects = (flags.where ?? flags.sort ?? flags.with) !== undefined;
  const request = {
    mode: await modeFor(object, flags),
    slice: flags.slice,
    columns: selects ? undefined : flags.columns,
  };
  const sliced = await SlicedTable.of(object, request);

  const { layoutError } = sliced.table.description;
  if (layoutError) terminal.say(`warning: ${layoutError}; these are the stored values`);
  const table = await sideBySide(object.content, object.path, sliced.table, flags.with);
  for (const warning of await warningsOf(table)) terminal.say(`warning: ${warning}`);
  if (selects) return catSelected(table, sliced.part, flags, terminal);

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
    .option('--where <filter>', "the rows that match, such as 'angle > 90 & marking == fan'")
    .option(
      '--sort <column[:desc]>',
      'sort by this; repeat it, or use commas, for more keys',
      (text, earlier: string[] = []) => [...earlier, ...columnNames(text)],
    )
    .option(
      '--with <path>',
      'add the columns of a table that shares its rows; can be repeated',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option('--count', 'print only the number of rows')
    .addOption(formatOption())
    .addOption(outsideStorageOption())
    .action((file: string, path: string, flags: Flags) =>
      withDocument(file, flags, terminal, (document) =>
        document.reading(async (content) => cat(await content.object(path), flags, terminal)),
      ),
    );
}
