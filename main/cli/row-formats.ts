import { Option } from 'commander';

import { valueText } from '../../protocol/cell';
import type { Column } from '../../protocol/column';
import { csvField, csvLine } from '../../protocol/csv';
import { printJson } from '../../protocol/json';
import { displayName } from '../../protocol/path';
import type { Value } from '../../protocol/value';
import { distinctNames } from '../engine/transfer/rows';
import type { Terminal } from './terminal';
import { textTable } from './text-table';

export interface RowPrinter {
  add(row: Value[]): Promise<void>;
  end(): Promise<void>;
}

type Format = (columns: Column[], terminal: Terminal) => Promise<RowPrinter>;

const nothingLeft = (): Promise<void> => Promise.resolve();

const table: Format = async (columns, terminal) => {
  const isNumber = ({ type }: Column): boolean => type.kind === 'integer' || type.kind === 'float';
  const lines = textTable(terminal, columns.map(isNumber));
  await lines.add(columns.map((column) => column.name));
  return { add: (row) => lines.add(row.map(valueText)), end: () => lines.end() };
};

const csv: Format = async (columns, terminal) => {
  const add = (row: Value[]): Promise<void> =>
    terminal.print(csvLine(row.map((value) => csvField(value))));
  await add(columns.map((column) => displayName(column.name)));
  return { add, end: nothingLeft };
};

const jsonl: Format = (columns, terminal) => {
  const keys = distinctNames(columns.map((column) => column.name)).map((name) =>
    JSON.stringify(name),
  );
  const add = (row: Value[]): Promise<void> =>
    terminal.print(`{${row.map((value, at) => `${keys[at]}:${printJson(value)}`).join(',')}}`);
  return Promise.resolve({ add, end: nothingLeft });
};

export const ROW_FORMATS = { table, csv, jsonl };
export type RowFormat = keyof typeof ROW_FORMATS;

export function formatOption(): Option {
  return new Option('--format <format>').choices(Object.keys(ROW_FORMATS)).default('table');
}
