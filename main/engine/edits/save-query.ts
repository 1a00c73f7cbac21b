import type { EditOf } from '../../../protocol/edit';
import { baseName, normalPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { Database } from '../query/sql/database';
import { runSql } from '../query/sql/run-sql';
import { extractOf } from '../transfer/extract';
import { storeExtract } from '../transfer/store-extract';

export async function saveQuery(
  { path, sql, layout = 'pandas' }: EditOf<'saveQuery'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { content, loans, job } = transaction;
  const database = new Database();
  try {
    const files = [{ names: [content.file], content: () => content }];
    const rows = loans.rows ?? (await runSql(database, files, sql, job)).result;
    const warnings: string[] = [];
    await storeExtract(transaction, path, extractOf(rows, {}), { layout }, (text) =>
      warnings.push(text),
    );
    return {
      description: `Add table ${baseName(path)} from a query: ${counted(rows.description.rowCount, 'row')}`,
      warnings,
      paths: [normalPath(path)],
    };
  } finally {
    await database.close();
  }
}
