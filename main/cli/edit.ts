import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';

import type { Command } from 'commander';

import { Fault } from '../../protocol/fault';
import type { Document } from '../engine/document/document';
import { parseScript, runScript } from '../engine/edits/script';
import { systemFault } from '../engine/hdf5/system-fault';
import { Job } from '../engine/jobs/job';
import { withDocument } from './open';
import { printable, type Terminal } from './terminal';

interface Flags {
  out?: string;
  dryRun?: boolean;
}

async function readScript(script: string, terminal: Terminal): Promise<Buffer> {
  try {
    return await (script === '-' ? buffer(terminal.streams.stdin) : readFile(script));
  } catch (error) {
    throw systemFault(error).at(`Cannot read ${script}`);
  }
}

/** An interrupt cancels the save, which then removes what it has written. */
async function save(
  document: Document,
  out: string | undefined,
  terminal: Terminal,
): Promise<void> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const job = new Job(controller.signal, ({ done, total }) => {
    terminal.progress(`Saving: ${Math.floor((100 * done) / (total ?? done))}%`);
  });

  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  try {
    await (out === undefined ? document.save(job) : document.saveAs(out, job));
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    terminal.progress('');
  }
}

async function edit(file: string, script: string, flags: Flags, terminal: Terminal): Promise<void> {
  const bytes = await readScript(script, terminal);

  await withDocument(file, {}, terminal, async (document) => {
    try {
      await runScript(document, parseScript(bytes));
    } catch (error) {
      throw new Fault(
        `${script === '-' ? '' : `${script}, `}${Fault.from(error).message}. Nothing was saved.`,
      );
    }
    if (!flags.dryRun) return save(document, flags.out, terminal);

    const { steps, position } = document.state.history;
    for (const step of steps.slice(0, position)) {
      await terminal.print(printable(`${step.path}: ${step.description}`));
    }
  });
}

export function defineEdit(command: Command, terminal: Terminal): void {
  command
    .description('apply a script of edit commands, and save all of them or none')
    .argument('<file>')
    .argument('<script>', 'one JSON command a line; - is standard input')
    .option('--out <new>', 'save to this file, and leave the original as it is')
    .option('--dry-run', 'list the edits, and save nothing')
    .action((file: string, script: string, flags: Flags) => edit(file, script, flags, terminal));
}
