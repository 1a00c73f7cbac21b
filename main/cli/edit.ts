import { buffer } from 'node:stream/consumers';

import type { Command } from 'commander';

import { Fault } from '../../protocol/fault';
import { parseScript, readScript, runScript } from '../engine/edits/script';
import { interruptibly } from './interruptibly';
import { withDocument } from './open';
import { printable, type Terminal } from './terminal';

interface Flags {
  out?: string;
  dryRun?: boolean;
  backup?: boolean;
}

function explained(error: unknown, script: string): Fault {
  const { message, width } = Fault.from(error);
  const remedy = width === undefined ? '' : `; "widenColumn" with a "width" of ${width} makes room`;
  return new Fault(
    `${script === '-' ? '' : `${script}, `}${message.replace(/\.$/, '')}${remedy}. Nothing was saved.`,
  );
}

async function edit(file: string, script: string, flags: Flags, terminal: Terminal): Promise<void> {
  const bytes = await (script === '-' ? buffer(terminal.streams.stdin) : readScript(script));

  await withDocument(file, {}, terminal, (document) =>
    interruptibly(terminal, async (job) => {
      try {
        await runScript(document, parseScript(bytes), job);
      } catch (error) {
        throw explained(error, script);
      }

      const { steps, position } = document.state.history;
      terminal.warn(steps.slice(0, position).flatMap(({ warnings = [] }) => warnings));
      if (!flags.dryRun) {
        return flags.out === undefined
          ? document.save(job, flags.backup)
          : document.saveAs(flags.out, job);
      }
      for (const { path, description } of document.previewSave().edits) {
        await terminal.print(printable(`${path}: ${description}`));
      }
    }),
  );
}

export function defineEdit(command: Command, terminal: Terminal): void {
  command
    .description('apply a script of edit commands, and save all of them or none')
    .argument('<file>')
    .argument('<script>', 'one JSON command a line; - is standard input')
    .option('--out <new>', 'save to this file, and leave the original as it is')
    .option('--backup', 'keep the file as it was beside it')
    .option('--dry-run', 'list the edits, and save nothing')
    .action((file: string, script: string, flags: Flags) => edit(file, script, flags, terminal));
}
