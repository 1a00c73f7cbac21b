import type { Command } from 'commander';

import { walk } from '../engine/browse/walk';
import { columnOf, indexesOf } from '../engine/tables/pytables/indexes';
import { withDocument } from './open';
import type { Terminal } from './terminal';
import { textTable } from './text-table';

export function defineIndexes(command: Command, terminal: Terminal): void {
  command
    .description('list the PyTables indexes at or below a path')
    .argument('<file>')
    .argument('[path]', 'where to start', '/')
    .option('--json', 'print one JSON object a line')
    .action((file: string, start: string, { json }: { json?: boolean }) =>
      withDocument(file, {}, terminal, (document) =>
        document.reading(async (content) => {
          const table = textTable(terminal, []);
          for await (const { path, object } of walk(content, start)) {
            for (const index of object?.kind === 'dataset' ? await indexesOf(object) : []) {
              const { kind, isDirty: dirty, isSorted: sorted } = index;
              const column = columnOf(index);
              const state = dirty ? ', out of date' : sorted ? ', completely sorted' : '';
              if (json) await terminal.print(JSON.stringify({ path, column, kind, dirty, sorted }));
              else await table.add([path, column, kind + state]);
            }
          }
          await table.end();
        }),
      ),
    );
}
