/** Rows of a table or of a query as a new object. */
import { Fault } from '../../../protocol/fault';
import type { ExportOptions } from '../../../protocol/transfer';
import type { Transaction } from '../document/transaction';
import { formOfType } from '../edits/columns/form';
import { arrayInOrder, inOrder } from './byte-order';
import type { Extract } from './extract';
import { asBatches, formed } from './formed';
import type { Warn } from './importer';
import { isNumeric, matrixOf } from './matrix';
import { withStage } from './stage';
import { storeArray } from './store-arrays';
import { storeTables } from './store-tables';

export async function storeExtract(
  transaction: Transaction,
  path: string,
  extract: Extract,
  options: ExportOptions,
  warn: Warn,
): Promise<void> {
  const { layout, compression, byteOrder } = options;
  if (extract.array && (layout ?? 'array') === 'array')
    return storeArray(transaction, path, [arrayInOrder(extract.array, byteOrder)], compression);

  const rows = await formed(extract, transaction.job, warn);
  await withStage(
    () => asBatches(rows),
    async (stage) => {
      const chosen = layout ?? (extract.isMatrix && isNumeric(stage) ? 'array' : 'pandas');
      if (chosen === 'array')
        return storeArray(
          transaction,
          path,
          [arrayInOrder(matrixOf(stage, transaction.job, warn), byteOrder)],
          compression,
        );
      if (byteOrder === 'big' && chosen.startsWith('pandas'))
        throw new Fault('pandas reads only the byte order of its machine; choose another layout');
      for (const column of stage.columns)
        if (byteOrder && 'type' in column.form)
          column.form = formOfType(inOrder(column.form.type, byteOrder));

      const levels = extract.columns.filter(({ isIndex }) => isIndex).map(({ name }) => name);
      const index =
        levels.length > 0 && levels.length < extract.columns.length ? levels : undefined;
      await storeTables(transaction, path, chosen, stage, { index, compression }, warn);
    },
  );
}
