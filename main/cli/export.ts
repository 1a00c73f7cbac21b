import { randomInt } from 'node:crypto';

import { Option, type Command } from 'commander';

import { Fault } from '../../protocol/fault';
import { baseName, normalPath } from '../../protocol/path';
import { EXPORT_FORMATS, LAYOUTS, type ExportOptions } from '../../protocol/transfer';
import type { Document } from '../engine/document/document';
import { idAt } from '../engine/document/target';
import type { Job } from '../engine/jobs/job';
import { exportTo, settledOptions } from '../engine/transfer/export';
import { extractOf, type Extract } from '../engine/transfer/extract';
import { sliceExtract } from '../engine/transfer/slice-extract';
import { addRowFlags, chosenRows, openRows, withSelection, type RowFlags } from './chosen-rows';
import { interruptibly } from './interruptibly';
import { wholeNumber, withDocument } from './open';
import type { Terminal } from './terminal';

export type ExportFlags = Omit<ExportOptions, 'shuffle'> & { shuffle?: boolean; seed?: number };

export function addExportFlags(command: Command): Command {
  return command
    .option('--name <name>', 'of the sheet, or of the table in SQLite or HDF5')
    .addOption(
      new Option('--layout <layout>', 'in HDF5; for .npy, array or compound').choices(LAYOUTS),
    )
    .option('--compression <codec>', "one of the format's own, such as gzip or zstd")
    .addOption(new Option('--byte-order <order>', 'in HDF5 and .npy').choices(['little', 'big']))
    .option('--shuffle', 'put the rows in random order')
    .option('--seed <number>', 'the same, in an order that can be had again', wholeNumber)
    .option('--spreadsheet-safe', "in CSV, put ' before text that a spreadsheet would run");
}

export function optionsOf(
  out: string,
  { name, format, layout, compression, byteOrder, shuffle, seed, spreadsheetSafe }: ExportFlags,
): ExportOptions {
  return settledOptions(out, {
    name,
    format,
    layout,
    compression,
    byteOrder,
    spreadsheetSafe,
    shuffle: seed ?? (shuffle ? randomInt(2 ** 32) : undefined),
  });
}

export function refuseIfSource(out: string, documents: Document[]): void {
  if (documents.some(({ state }) => state.fileId === idAt(out)))
    throw new Fault(`${out} is the source; export to another file`);
}

async function exportObject(
  document: Document,
  path: string,
  out: string,
  flags: RowFlags & ExportFlags,
  terminal: Terminal,
  job: Job,
): Promise<void> {
  const options = optionsOf(out, flags);
  const {
    shuffle,
    name = (options.format === 'hdf5' ? normalPath(path).slice(1) : baseName(path)) || 'table',
  } = options;
  refuseIfSource(out, [document]);
  if (flags.sort && shuffle !== undefined)
    throw new Fault('the rows can be sorted or shuffled, but not both');

  const { content, confirm, release } = document.hold();
  async function write(extract: Extract): Promise<void> {
    const { warnings } = await exportTo(extract, {
      file: out,
      options: { ...options, name },
      job,
      confirm,
    });
    terminal.warn(warnings);
  }

  try {
    const opened = await openRows(await content.object(path), flags, terminal);
    const { object, sliced, table } = opened;
    if (!opened.selects && (flags.start ?? flags.stop) === undefined) {
      const extract = sliceExtract(object, sliced, { slice: flags.slice, shuffle });
      return await write(flags.columns ? { ...extract, array: undefined } : extract);
    }

    const chosen = await chosenRows(opened, flags);
    await withSelection(table, chosen, job, (selection) =>
      write(extractOf(table, { positions: chosen.columns, selection, shuffle })),
    );
  } finally {
    release();
  }
}

export function defineExport(command: Command, terminal: Terminal): void {
  addExportFlags(addRowFlags(command))
    .description('write a table or an array to a file of another format')
    .argument('<file>')
    .argument('<path>')
    .argument('<out>', 'its extension gives the format')
    .addOption(new Option('--format <format>', 'whatever the extension').choices(EXPORT_FORMATS))
    .action((file: string, path: string, out: string, flags: RowFlags & ExportFlags) =>
      withDocument(file, { ...flags, takesMany: true }, terminal, (document) =>
        interruptibly(terminal, (job) => exportObject(document, path, out, flags, terminal, job)),
      ),
    );
}
