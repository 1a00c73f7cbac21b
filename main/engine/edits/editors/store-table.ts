import type { Column } from '../../../../protocol/column';
import type { TableLayout } from '../../../../protocol/edit';
import type { Transaction } from '../../document/transaction';
import { floatType, INT64, integerType } from '../../hdf5/data-type';
import type { Job } from '../../jobs/job';
import { isSingle } from '../../query/columns';
import { columnNames, type Table } from '../../tables/table';
import { readColumn } from '../cells/in-view';
import { formFor, formOfType, type Form } from '../columns/form';
import { batches, NewValues } from '../columns/new-values';
import { countingIndex, newTable } from './new-table';

async function hasGaps(table: Table, position: number, job: Job): Promise<boolean> {
  for await (const rows of batches({ start: 0, count: table.description.rowCount }, job)) {
    if ((await readColumn(table, position, rows)).missing?.includes(1)) return true;
  }
  return false;
}

/** pandas 2 reads times of any unit as nanoseconds. */
function naturalForm(column: Column, isPandas: boolean): Form {
  const { type } = column;
  if (type.kind === 'integer' && [8, 16, 32].includes(type.bits))
    return formOfType(integerType(type.bits / 8, type.signed));
  return formFor('unit' in type && isPandas ? { ...type, unit: 'ns' } : type, isSingle(column));
}

function canBeIndex(form: Form): boolean {
  if (form.kind === 'integer') return form.type.signed || form.type.size < 8;
  return form.kind === 'time' && form.zone === undefined;
}

/**
 * Stores all rows as a new table. As in pandas, integers and booleans with gaps become floats,
 * except in vaex, which has masks. For pandas, a column named `index` becomes the index where it
 * can, and else is named `index_`.
 */
export async function storeTable(
  transaction: Transaction,
  path: string,
  layout: TableLayout,
  table: Table,
): Promise<void> {
  const { job } = transaction;
  const { rowCount } = table.description;
  const isPandas = layout.startsWith('pandas');

  let index: NewValues | undefined;
  const columns = [];
  for (const [position, name] of columnNames(table).entries()) {
    const column = table.column(position);
    const isWhole = column.type.kind === 'integer' || column.type.kind === 'boolean';
    const needsNaN = isWhole && layout !== 'vaex' && (await hasGaps(table, position, job));
    const form = needsNaN ? formOfType(floatType(8)) : naturalForm(column, isPandas);
    const valuesAs = (stored: Form): NewValues =>
      new NewValues(
        stored,
        { type: column.type, read: (rows) => readColumn(table, position, rows) },
        rowCount,
        job,
        name,
      );

    if (!isPandas || name !== 'index') columns.push({ name, values: valuesAs(form) });
    else if (index || !canBeIndex(form) || table.description.columnCount === 1)
      columns.push({ name: 'index_', values: valuesAs(form) });
    else index = valuesAs(form.kind === 'time' ? form : formOfType(INT64));
  }
  await newTable(transaction, path, layout, {
    rowCount,
    columns,
    index: index ?? countingIndex(rowCount, job),
  });
}
