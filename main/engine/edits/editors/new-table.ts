import type { TableLayout } from '../../../../protocol/edit';
import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import { INT64 } from '../../hdf5/data-type';
import type { Job } from '../../jobs/job';
import { formOfType } from '../columns/form';
import { NewValues, type Values } from '../columns/new-values';
import { freeLink } from '../objects/places';
import { createCompound } from './compound';
import type { NewTable } from './editor';
import { createFixedFrame } from './pandas/fixed';
import { createPandasTable } from './pandas/table';
import { createVaexTable } from './vaex/table';

const MAKERS = {
  pandas: createPandasTable,
  'pandas-fixed': createFixedFrame,
  vaex: createVaexTable,
  compound: createCompound,
};

const ROW_NUMBERS: Values = {
  type: { kind: 'integer', bits: 64, signed: true },
  read: ({ start, count }) =>
    Promise.resolve({ values: new BigInt64Array(count).map((_, row) => BigInt(start + row)) }),
};

export function countingIndex(rowCount: number, job: Job): NewValues {
  return new NewValues(formOfType(INT64), ROW_NUMBERS, rowCount, job);
}

export async function newTable(
  transaction: Transaction,
  path: string,
  layout: TableLayout,
  table: NewTable,
): Promise<void> {
  const names = new Set<string>();
  for (const { name } of table.columns) {
    if (names.has(name)) throw new Fault(`two columns are named ${JSON.stringify(name)}`);
    if (name.includes('\0')) throw new Fault('a name cannot hold a NUL character');
    names.add(name);
  }
  await MAKERS[layout](transaction, await freeLink(transaction, path), table);
}
