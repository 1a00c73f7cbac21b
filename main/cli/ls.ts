import type { Command } from 'commander';

import { isFolderAddress } from '../../protocol/address';
import { printJson } from '../../protocol/json';
import { grouped, shapeText } from '../../protocol/quantities';
import { entryOf } from '../engine/browse/entry';
import { walk, type Visit } from '../engine/browse/walk';
import { linkLine } from './link-line';
import { withDocument } from './open';
import { printFolder } from './remote';
import type { Terminal } from './terminal';
import { textTable } from './text-table';

interface Flags {
  recursive?: boolean;
  json?: boolean;
}

async function cellsOf({ path, link, object, fault }: Visit): Promise<string[]> {
  if (link)
    return [path, 'link', `→ ${link.kind === 'external' ? `${link.file}::` : ''}${link.target}`];
  if (fault || !object) return [path, 'error', fault?.message ?? ''];

  const { kind, shape, label, members } = await entryOf(object, false);
  if (kind === 'group')
    return [path, kind, `${grouped(members ?? 0)} member${members === 1 ? '' : 's'}`];
  return [path, kind, [shape !== undefined && shapeText(shape), label].filter(Boolean).join('  ')];
}

export function defineLs(command: Command, terminal: Terminal): void {
  command
    .description('list an object and its members, or a folder of a bucket')
    .argument('<file>')
    .argument('[path]', 'where to start', '/')
    .option('-r, --recursive', 'list all levels')
    .option('--json', 'print one JSON object a line')
    .action((file: string, path: string, flags: Flags) =>
      isFolderAddress(file)
        ? printFolder(file, flags.json ?? false, terminal)
        : withDocument(file, { takesMany: true }, terminal, (document) =>
            document.reading(async (content) => {
              const table = textTable(terminal, []);
              for await (const visit of walk(content, path, flags.recursive ? Infinity : 1)) {
                if (flags.json) await terminal.print(printJson(linkLine(visit)));
                else await table.add(await cellsOf(visit));
              }
              await table.end();
            }),
          ),
    );
}
