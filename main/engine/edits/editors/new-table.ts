import type { TableLayout } from '../../../../protocol/edit';
import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import { freeLink } from '../objects/places';
import { createCompound } from './compound';
import type { NewTable } from './editor';
import { createFixedFrame } from './pandas/new-fixed';
import { createPandasTable } from './pandas/new-table';
import { createVaexTable } from './vaex/table';

const MAKERS = {
  pandas: createPandasTable,
  'pandas-fixed': createFixedFrame,
  vaex: createVaexTable,
  compound: createCompound,
};

export async function newTable(
  transaction: Transaction,
  path: string,
  layout: TableLayout,
  table: NewTable,
): Promise<void> {
  const names = new Set<string>();
  for (const { name } of [...table.index, ...table.columns]) {
    if (names.has(name)) throw new Fault(`two columns are named ${JSON.stringify(name)}`);
    if (name.includes('\0')) throw new Fault('a name cannot hold a NUL character');
    names.add(name);
  }
  await MAKERS[layout](transaction, await freeLink(transaction, path), table);
}
