import type { Command } from 'commander';

import { cellValue } from '../../protocol/cell';
import { Job } from '../engine/jobs/job';
import { matches } from '../engine/query/scan/matches';
import { SelectedTable } from '../engine/query/selected-table';
import { clip } from '../engine/tables/spans';
import {
  addRowFlags,
  chosenRows,
  openRows,
  withSelection,
  type Opened,
  type RowFlags,
} from './chosen-rows';
import { withDocument } from './open';
import { printTable } from './print-table';
import { formatOption, ROW_FORMATS, type RowFormat } from './row-formats';
import type { Terminal } from './terminal';

interface Flags extends RowFlags {
  count?: boolean;
  format: RowFormat;
}

async function catSelected(opened: Opened, flags: Flags, terminal: Terminal): Promise<void> {
  const [{ table }, chosen] = [opened, await chosenRows(opened, flags)];
  if (!flags.count)
    return withSelection(table, chosen, new Job(), (selection) =>
      printTable(new SelectedTable(table, selection), chosen.columns, flags.format, terminal),
    );

  let count = 0;
  for await (const { rows } of matches(table, chosen.conditions, chosen.range))
    count += rows.length;
  return terminal.print(String(count));
}

async function catSlice({ sliced }: Opened, flags: Flags, terminal: Terminal): Promise<void> {
  const { start = 0, stop = Infinity } = flags;
  const rows = clip({ start, count: stop - start }, sliced.rowCount);
  if (flags.count) return terminal.print(String(rows.count));

  const { columns } = sliced;
  const printer = await ROW_FORMATS[flags.format](columns, terminal);
  for await (const { count, vectors } of sliced.read(rows)) {
    for (let row = 0; row < count; row++)
      await printer.add(
        columns.map(({ type }, at) => cellValue(type, vectors[at] ?? { values: [] }, row)),
      );
  }
  await printer.end();
}

export function defineCat(command: Command, terminal: Terminal): void {
  addRowFlags(command)
    .description('print a table or an array')
    .argument('<file>')
    .argument('<path>')
    .option('--count', 'print only the number of rows')
    .addOption(formatOption())
    .action((file: string, path: string, flags: Flags) =>
      withDocument(file, { ...flags, takesMany: true }, terminal, (document) =>
        document.reading(async (content) => {
          const opened = await openRows(await content.object(path), flags, terminal);
          return (opened.selects ? catSelected : catSlice)(opened, flags, terminal);
        }),
      ),
    );
}
