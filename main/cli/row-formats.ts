import { Option } from 'commander';

import { valueText } from '../../protocol/cell';
import type { Column } from '../../protocol/column';
import { printJson } from '../../protocol/json';
import { displayName } from '../../protocol/path';
import type { Value } from '../../protocol/value';
import type { Terminal } from './terminal';
import { textTable } from './text-table';

export interface RowPrinter {
  add(row: Value[]): Promise<void>;
  end(): Promise<void>;
}

type Format = (columns: Column[], terminal: Terminal) => Promise<RowPrinter>;

const nothingLeft = (): Promise<void> => Promise.resolve();

/** A JSON object cannot hold a key twice, so a repeated name gets `.1`, `.2`, as in pandas. */
function distinct(names: string[]): string[] {
  const taken = new Set(names);
  const used = new Set<string>();

  return names.map((name) => {
    let key = name;
    for (let copy = 1; used.has(key) || (key !== name && taken.has(key)); copy++)
      key = `${name}.${copy}`;
    used.add(key);
    return key;
  });
}

/** Empty text is quoted, which tells it from a missing value. */
function csvField(value: Value): string {
  const text = valueText(value);
  return value === '' || /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const table: Format = async (columns, terminal) => {
  const isNumber = ({ type }: Column): boolean => type.kind === 'integer' || type.kind === 'float';
  const lines = textTable(terminal, columns.map(isNumber));
  await lines.add(columns.map((column) => column.name));
  return { add: (row) => lines.add(row.map(valueText)), end: () => lines.end() };
};

const csv: Format = async (columns, terminal) => {
  // Readers skip a blank line, so a row of one missing value is quoted too.
  const add = (row: Value[]): Promise<void> => terminal.print(row.map(csvField).join(',') || '""');
  await add(columns.map((column) => displayName(column.name)));
  return { add, end: nothingLeft };
};

const jsonl: Format = (columns, terminal) => {
  const keys = distinct(columns.map((column) => column.name)).map((name) => JSON.stringify(name));
  const add = (row: Value[]): Promise<void> =>
    terminal.print(`{${row.map((value, at) => `${keys[at]}:${printJson(value)}`).join(',')}}`);
  return Promise.resolve({ add, end: nothingLeft });
};

export const ROW_FORMATS = { table, csv, jsonl };
export type RowFormat = keyof typeof ROW_FORMATS;

export function formatOption(): Option {
  return new Option('--format <format>').choices(Object.keys(ROW_FORMATS)).default('table');
}
