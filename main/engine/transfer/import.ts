import { basename } from 'node:path';

import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName, normalPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { columnNames } from '../tables/table';
import { tablesSharingRows } from '../edits/rows/row-sets';
import { appendRows, formsOf } from './append';
import { withoutEmptyRows } from './empty-rows';
import type { Warn } from './importer';
import { matrixOf } from './matrix';
import type { Batch } from './rows';
import { sourceFiles } from './source-files';
import { Sources } from './sources';
import { withStage } from './stage';
import { storeArray, storeArrays } from './store-arrays';
import { partsOf, requireColumns, storageFor, storeTables } from './store-tables';

type Import = EditOf<'import'>;

export function rowsToImport(
  sources: Sources,
  edit: Omit<Import, 'op' | 'sources'>,
): AsyncIterable<Batch> {
  if (edit.emptyRows !== 'drop' && !edit.dropsEmptyParts) return sources.batches();

  return withoutEmptyRows(sources.batches(), (names) => {
    const index = edit.index ?? sources.detected.index ?? (names.length > 1 ? ['index'] : []);
    const parts = partsOf(edit.path, names, {
      index,
      split: edit.dropsEmptyParts ? edit.split : [],
    });
    return parts.map(({ columns }) => columns);
  });
}

function exists({ content }: Transaction, path: string): Promise<boolean> {
  return content.object(path).then(Boolean, () => false);
}

/** What can be refused before a large file is read. */
async function requireFree(edit: Import, transaction: Transaction): Promise<void> {
  storageFor(edit.compression);
  for (const { path } of [edit, ...(edit.split ?? [])]) {
    if (normalPath(path) === '/') throw new Fault('a name is needed');
    if (await exists(transaction, path))
      throw new Fault(
        `${normalPath(path)} already exists; choose another path, or append to it (--append)`,
      );
  }
}

/** The edit. It reads its sources each time that it runs. */
export async function importFiles(edit: Import, transaction: Transaction): Promise<Outcome> {
  const { path, layout = 'pandas', compression } = edit;
  const files = await sourceFiles(edit.sources);
  const appends = edit.append && (await exists(transaction, path));
  if (!appends) await requireFree(edit, transaction);

  const tables = appends ? await tablesSharingRows(transaction, path) : undefined;
  const sources = new Sources(
    files,
    edit,
    baseName(path),
    transaction.job,
    tables && formsOf(tables),
  );
  const warn: Warn = (message) => sources.warnings.add(message);
  const from = files.length === 1 ? basename(files[0] ?? '') : counted(files.length, 'file');
  const outcome = (description: string, paths = [normalPath(path)]): Outcome => ({
    description,
    paths,
    warnings: [...sources.warnings],
  });

  if (edit.append && !appends)
    warn(`There was nothing to append to, so ${normalPath(path)} is new.`);
  const arrays = tables ? undefined : await sources.arrays();
  if (arrays) {
    await storeArrays(transaction, path, arrays, compression, warn);
    return outcome(`Import ${from}`);
  }

  const [first, ...others] =
    tables?.map(({ table }) => ({
      path,
      columns: columnNames(table).slice(table.description.indexColumns),
    })) ?? [];
  const index =
    tables && columnNames(tables[0].table).slice(0, tables[0].table.description.indexColumns);
  return withStage(
    () => rowsToImport(sources, first ? { ...edit, index, split: others } : edit),
    async (stage) => {
      sources.conclude();
      requireColumns(
        stage.columns.map(({ name }) => name),
        { types: edit.types },
      );
      const rows = counted(stage.rowCount, 'row');
      if (tables) {
        await appendRows(transaction, tables, stage, warn);
        return outcome(
          `Append ${rows} from ${from}`,
          tables.map(({ object }) => object.path),
        );
      }
      if (layout === 'array') {
        await storeArray(transaction, path, [matrixOf(stage, transaction.job, warn)], compression);
        return outcome(`Import ${from}: ${rows}`);
      }

      const wishes = { ...edit, index: edit.index ?? sources.detected.index };
      return outcome(
        `Import ${from}: ${rows}`,
        await storeTables(transaction, path, layout, stage, wishes, warn),
      );
    },
  );
}
