import type { EditOf } from '../../../protocol/edit';
import { baseName, normalPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { Database } from '../query/sql/database';
import { runSql } from '../query/sql/run-sql';
import { storeTable } from './editors/store-table';

export async function saveQuery(
  { path, sql, layout = 'pandas' }: EditOf<'saveQuery'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { content, loans, job } = transaction;
  const database = new Database();
  try {
    const files = [{ names: [content.file], content: () => content }];
    const rows = loans.rows ?? (await runSql(database, files, sql, job)).result;
    await storeTable(transaction, path, layout, rows);
    return {
      description: `Add table ${baseName(path)} from a query: ${counted(rows.description.rowCount, 'row')}`,
      paths: [normalPath(path)],
    };
  } finally {
    await database.close();
  }
}
