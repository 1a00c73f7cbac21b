import type { Command } from 'commander';

import { bytesText } from '../../protocol/quantities';
import { totalOf, type DiskUsage, type Usage } from '../../protocol/repack';
import { diskUsage } from '../engine/repack/usage';
import { interruptibly } from './interruptibly';
import { wholeNumber, withDocument } from './open';
import type { Terminal } from './terminal';
import { textTable } from './text-table';

interface Flags {
  json?: boolean;
  depth?: number;
}

function* listed(usage: Usage, depth: number): Generator<Usage> {
  yield usage;
  if (depth === 0 || usage.kind === 'index') return;
  for (const member of usage.members) yield* listed(member, depth - 1);
}

function ratioOf({ stored, logical }: Usage): number | null {
  return stored > 0 ? Number((logical / stored).toFixed(2)) : null;
}

async function printTable(
  { root, fileSize, reclaimable }: DiskUsage,
  depth: number,
  terminal: Terminal,
): Promise<void> {
  const table = textTable(terminal, [true, true, true, true]);
  await table.add(['on disk', 'stored', 'logical', 'ratio', 'path']);
  for (const usage of listed(root, depth)) {
    const { path, stored, logical, filters, error } = usage;
    const note = usage.kind === 'index' ? 'PyTables indexes' : (error ?? filters);
    const ratio = ratioOf(usage)?.toFixed(1).concat('×') ?? '';
    await table.add([
      ...[totalOf(usage), stored, logical].map(bytesText),
      ratio,
      note ? `${path}  (${note})` : path,
    ]);
  }
  await table.end();

  const share = (bytes: number): string =>
    `${bytesText(bytes)} (${((100 * bytes) / fileSize).toFixed(1)}%)`;
  await terminal.print(
    `\nThe file has ${bytesText(fileSize)}: values ${share(root.stored)}, indexes ${share(root.indexes)}, metadata ${share(root.metadata)}.`,
  );
  await terminal.print(`A repack would win back about ${share(reclaimable)}.`);
}

export function defineDu(command: Command, terminal: Terminal): void {
  command
    .description('show what takes the space in a file, the largest first')
    .argument('<file>')
    .option('--depth <levels>', 'list only this many levels', wholeNumber)
    .option('--json', 'print one JSON object a line')
    .action((file: string, { json, depth = Infinity }: Flags) =>
      withDocument(file, {}, terminal, (document) =>
        interruptibly(terminal, async (job) => {
          const { usage } = await document.reading((content) => diskUsage(content, job));
          terminal.progress('');
          if (!json) return printTable(usage, depth, terminal);

          const { root, ...whole } = usage;
          for (const one of listed(root, depth)) {
            const line = {
              ...one,
              members: undefined,
              ratio: ratioOf(one),
              ...(one === root && whole),
            };
            await terminal.print(JSON.stringify(line));
          }
        }),
      ),
    );
}
