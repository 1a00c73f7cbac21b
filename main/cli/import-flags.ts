/** A flag for each option of the import dialog. */

import { InvalidArgumentError, Option, type Command } from 'commander';

import {
  IMPORT_FORMATS,
  importOptionsSchema,
  LAYOUTS,
  type ImportOptions,
} from '../../protocol/transfer';
import { columnList } from './chosen-rows';
import { wholeNumber } from './open';

type Pairs = [string, string][];

export type ImportFlags = Omit<ImportOptions, 'split' | 'recordMarker'> & {
  type?: Pairs;
  width?: Pairs;
  split?: Pairs;
  recordMarker?: string;
  padRows?: boolean;
  dropEmptyParts?: boolean;
  preview?: boolean;
};

const SEPARATORS: Partial<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };

function separator(text: string): string {
  if ((SEPARATORS[text] ?? text).length === 1) return SEPARATORS[text] ?? text;
  throw new InvalidArgumentError('It must be one character, tab or space.');
}

function pairs(pattern: RegExp, example: string): (text: string, earlier?: Pairs) => Pairs {
  return (text, earlier = []) => {
    const [, key, value] = pattern.exec(text) ?? [];
    if (key && value) return [...earlier, [key, value]];
    throw new InvalidArgumentError(`It must be like ${example}.`);
  };
}

function shape(text: string): number[] {
  if (/^(-1|\d{1,15})([,x](-1|\d{1,15}))*$/.test(text)) return text.split(/[,x]/).map(Number);
  throw new InvalidArgumentError('It must be like 100,20, with -1 for a side that the size gives.');
}

const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...columnList(text).filter(Boolean),
];
const choice = (flag: string, help: string, choices: readonly string[]): Option =>
  new Option(flag, help).choices(choices);

export function addImportFlags(command: Command): Command {
  return command
    .option('--preview', 'print what was detected and the first rows, and write nothing')
    .optionsGroup('The table:')
    .addOption(
      choice('--layout <layout>', 'a pandas table, unless the source is an array', LAYOUTS),
    )
    .option('--append', 'add the rows to the table that is there')
    .option(
      '--type <column=type>',
      'such as zip=text, x=float32 or kind=category; repeatable',
      pairs(/^(.+)=(.+)$/s, 'zip=text'),
    )
    .option(
      '--width <column=bytes>',
      'room for longer text; repeatable',
      pairs(/^(.+)=([1-9]\d{0,6})$/s, 'name=40'),
    )
    .option('--index <a,b>', "the index of a pandas frame; '' for one that counts", names)
    .option('--queryable <a,b>', "pandas' data columns; all, unless there are over 256", names)
    .option('--indexed <a,b>', 'columns that get a PyTables index', names)
    .option('--compression <codec>', 'such as gzip, "gzip 9" or blosc:zstd')
    .option(
      '--split <path=a,b>',
      'put these columns into a table that shares the rows; repeatable',
      pairs(/^([^=]+)=(.+)$/s, '/more=a,b'),
    )
    .option('--drop-empty-parts', 'leave out the rows that are empty in any one of those tables')
    .addOption(
      choice('--empty-rows <what>', 'dropped from CSV and Excel, and else kept', ['drop', 'keep']),
    )
    .optionsGroup('The source:')
    .addOption(choice('--format <format>', 'whatever the file looks like', IMPORT_FORMATS))
    .option('--part <name>', 'the sheet, table, HDU or member')
    .option('--encoding <name>', 'such as utf-16, windows-1250 or shift_jis')
    .option('--separator <character>', 'between fields; also tab or space', separator)
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['.', ',']))
    .option(
      '--header <line>',
      'the line that has the names, from 1; 0 or none for no names',
      (text) => (text === 'none' ? 0 : wholeNumber(text)),
    )
    .option('--last-line <line>', 'leave out what follows this line', wholeNumber)
    .option('--pad-rows', 'fill up lines that have too few fields')
    .option('--date-format <format>', 'dmy, mdy, or a pattern such as %d.%m.%Y')
    .option('--missing <a,b>', 'the words that mean missing, in every column', names)
    .optionsGroup('Raw and Fortran binary:')
    .option('--element-type <type>', 'such as float32, >i2 or id:int32,x:float64')
    .option('--shape <sides>', 'such as 100,20 or -1,3', shape)
    .addOption(
      choice('--order <order>', 'whether the last or the first axis runs fastest', ['C', 'F']),
    )
    .addOption(choice('--byte-order <order>', 'little, unless given', ['little', 'big']))
    .addOption(choice('--record-marker <bytes>', 'for a Fortran sequential file', ['4', '8']))
    .option('--offset <bytes>', 'what to skip at the start', wholeNumber);
}

export function importOptionsOf({
  type,
  width,
  split,
  recordMarker,
  padRows,
  dropEmptyParts,
  preview,
  ...same
}: ImportFlags): ImportOptions {
  const { data, error } = importOptionsSchema.safeParse({
    ...same,
    types: type?.map(([column, name]) => ({ column, type: name })),
    widths: width?.map(([column, bytes]) => ({ column, width: Number(bytes) })),
    split: split?.map(([path, list]) => ({ path, columns: columnList(list) })),
    recordMarker: recordMarker && Number(recordMarker),
    padsRows: padRows,
    dropsEmptyParts: dropEmptyParts,
  });
  if (data) return data;
  throw new Error(
    error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '),
  );
}
