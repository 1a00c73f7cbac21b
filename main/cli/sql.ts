import type { Command } from 'commander';

import { Fault } from '../../protocol/fault';
import type { Document } from '../engine/document/document';
import { Job } from '../engine/jobs/job';
import { Database } from '../engine/query/sql/database';
import { runSql } from '../engine/query/sql/run-sql';
import { withFiles } from '../engine/query/sql/with-files';
import { exportTo } from '../engine/transfer/export';
import { extractOf } from '../engine/transfer/extract';
import { addExportFlags, optionsOf, refuseIfSource, type ExportFlags } from './export';
import { interruptibly } from './interruptibly';
import { outsideStorageOption, withDocument, type OpenFlags } from './open';
import { printTable } from './print-table';
import { formatOption, type RowFormat } from './row-formats';
import type { Terminal } from './terminal';

interface Flags extends OpenFlags, Omit<ExportFlags, 'format'> {
  out?: string;
  format: RowFormat;
}

async function query(
  paths: string[],
  sql: string,
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  const { out } = flags;
  const options = out === undefined ? {} : optionsOf(out, { ...flags, format: undefined });
  const database = new Database();
  database.warmUp();

  const run = (documents: Document[]): Promise<void> => {
    const path = paths[documents.length];
    if (path !== undefined)
      return withDocument(path, { ...flags, takesMany: true }, terminal, (document) =>
        run([...documents, document]),
      );

    if (out !== undefined) refuseIfSource(out, documents);
    return withFiles(documents, async (files, confirm) => {
      const { result, warnings } = await runSql(database, files, sql, new Job()).catch(
        (error: unknown) => {
          const fault = Fault.from(error);
          throw fault.place
            ? new Fault(`${fault.message} (at character ${fault.place.at + 1})`, fault.toData())
            : fault;
        },
      );
      confirm();
      for (const warning of warnings) terminal.say(`warning: ${warning}`);
      if (out === undefined) return printTable(result, undefined, flags.format, terminal);

      await interruptibly(terminal, async (job) => {
        const request = {
          file: out,
          options: { ...options, name: options.name ?? 'result' },
          job,
          confirm,
        };
        terminal.warn(
          (await exportTo(extractOf(result, { shuffle: options.shuffle }), request)).warnings,
        );
      });
    });
  };
  await run([]).finally(() => database.close());
}

export function defineSql(command: Command, terminal: Terminal): void {
  addExportFlags(command)
    .description('run a SQL query over the tables of one or more files')
    .usage('[options] <file...> <sql>')
    .argument('<file>')
    .argument('<sql...>', 'more files, and then the query; a table is "/df" or "survey.h5:/df"')
    .addOption(formatOption())
    .option('--out <file>', 'export the result, in the format of this extension')
    .addOption(outsideStorageOption())
    .action((file: string, rest: string[], flags: Flags) =>
      query([...new Set([file, ...rest.slice(0, -1)])], rest.at(-1) ?? '', flags, terminal),
    );
}
