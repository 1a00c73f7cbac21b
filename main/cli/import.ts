import type { Command } from 'commander';

import { valueText } from '../../protocol/cell';
import type { EditOf } from '../../protocol/edit';
import { Fault } from '../../protocol/fault';
import { writeOutput } from '../engine/document/output';
import { realTarget, sizeAt } from '../engine/document/target';
import type { Transaction } from '../engine/document/transaction';
import { runEdit } from '../engine/edits/run-edit';
import { systemFault } from '../engine/hdf5/system-fault';
import type { Job } from '../engine/jobs/job';
import { previewImport } from '../engine/transfer/preview';
import { sourceFiles } from '../engine/transfer/source-files';
import { addImportFlags, importOptionsOf, type ImportFlags } from './import-flags';
import { interruptibly } from './interruptibly';
import { withDocument } from './open';
import { printable, type Terminal } from './terminal';
import { textTable } from './text-table';

type Import = EditOf<'import'>;

async function printPreview(
  { op, path, sources, ...options }: Import,
  terminal: Terminal,
  job: Job,
): Promise<void> {
  const { settings, columns, rows, arrays, warnings, problem } = await previewImport(
    await sourceFiles(sources),
    path,
    options,
    job,
  );
  for (const [name, value] of Object.entries(settings))
    await terminal.print(`${name}: ${JSON.stringify(value)}`);
  for (const line of ['', ...arrays]) await terminal.print(printable(line));

  const table = textTable(terminal, []);
  for (const line of columns.length > 0
    ? [columns.map(({ name }) => name), columns.map(({ type }) => type), ...rows]
    : [])
    await table.add(line.map(valueText));
  await table.end();

  terminal.warn(warnings);
  if (problem) throw new Fault(problem);
}

/** A new file needs no History, so it is written once, and appears when it is whole. */
async function importIntoNew(
  file: string,
  edit: Import,
  terminal: Terminal,
  job: Job,
): Promise<void> {
  async function fill(transaction: Transaction): Promise<void> {
    const { warnings = [] } = await runEdit(edit, transaction);
    terminal.warn(warnings);
  }
  try {
    await writeOutput(realTarget(file), { fill, beforeRename: () => Promise.resolve() }, job);
  } catch (error) {
    throw error instanceof Fault ? error : systemFault(error, 'write').at(`Cannot write ${file}`);
  }
}

function importInto(file: string, edit: Import, terminal: Terminal, job: Job): Promise<void> {
  return withDocument(file, {}, terminal, async (document) => {
    await document.apply(edit, job);
    terminal.warn(document.state.history.steps[0]?.warnings ?? []);
    await document.save(job);
  });
}

export function defineImport(command: Command, terminal: Terminal): void {
  addImportFlags(command)
    .description('read files of another format into one table or array')
    .usage('[options] <source...> <file> <path>')
    .argument(
      '<source...>',
      'files or globs; then the HDF5 file, which is made if need be, and the path in it',
    )
    .action((words: string[], flags: ImportFlags) => {
      const [sources, [file = '', path = '']] = [words.slice(0, -2), words.slice(-2)];
      if (sources.length === 0)
        throw new Fault(
          'import needs a source, the HDF5 file and a path, as in: import a.csv a.h5 /a',
        );

      const edit: Import = { op: 'import', path, sources, ...importOptionsOf(flags) };
      return interruptibly(terminal, async (job) => {
        if (flags.preview) return printPreview(edit, terminal, job);
        return ((await sizeAt(file)) > 0 ? importInto : importIntoNew)(file, edit, terminal, job);
      });
    });
}
