/** Which files an import reads, and in what format. */
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';

import { glob } from 'tinyglobby';

import { Fault } from '../../../protocol/fault';
import {
  formatNamed,
  IMPORT_FORMATS,
  type ImportFormat,
  type ImportOptions,
} from '../../../protocol/transfer';
import { firstBytes, isZip } from './bytes';
import { readArrow } from './formats/arrow/read';
import { readCsv } from './formats/csv/read';
import { readExcel } from './formats/excel/read';
import { readFits } from './formats/fits/read';
import { readJson } from './formats/json/read';
import { readNpy, readNpz } from './formats/numpy/read';
import { readParquet } from './formats/parquet/read';
import { readRaw } from './formats/raw/read';
import { readSqlite } from './formats/sqlite/read';
import type { Importer } from './importer';
import { Archive } from './zip';

export const IMPORTERS: Record<ImportFormat, Importer> = {
  csv: readCsv,
  tsv: readCsv,
  json: readJson,
  jsonl: readJson,
  xlsx: readExcel,
  parquet: readParquet,
  arrow: readArrow,
  sqlite: readSqlite,
  npy: readNpy,
  npz: readNpz,
  fits: readFits,
  binary: readRaw,
};

const SIGNATURES: [string, ImportFormat][] = [
  ['PAR1\x15', 'parquet'],
  ['ARROW1', 'arrow'],
  ['SQLite format 3', 'sqlite'],
  ['\x93NUMPY', 'npy'],
  ['SIMPLE  =', 'fits'],
  ['\xd0\xcf\x11\xe0', 'xlsx'],
];

/** A name that exists is that file. Any other may be a glob, whose matches come in natural order. */
export async function sourceFiles(patterns: string[]): Promise<string[]> {
  const files: string[] = [];
  for (const pattern of patterns) {
    const found = existsSync(pattern)
      ? [pattern]
      : await glob(pattern, { expandDirectories: false, absolute: true });
    if (found.length === 0) throw new Fault(`there is no file ${pattern}`, { code: 'notFound' });
    files.push(
      ...found
        .sort(new Intl.Collator('en', { numeric: true }).compare)
        .map((file) => resolve(file)),
    );
  }

  const other = files.find((file) => !statSync(file).isFile());
  if (other) throw new Fault(`${other} is not a regular file`);
  return [...new Set(files)];
}

/** What the file begins with counts before what it is called. */
export async function formatOf(
  file: string,
  { format, elementType, part }: ImportOptions,
): Promise<ImportFormat> {
  if (format ?? elementType) return format ?? 'binary';

  const start = await firstBytes(file);
  const text = start.toString('latin1');
  if (text.startsWith('\x89HDF')) throw new Fault('it is an HDF5 file; open it, and copy from it');
  const [, signed] = SIGNATURES.find(([signature]) => text.startsWith(signature)) ?? [];
  const named = formatNamed(file, IMPORT_FORMATS);
  if (signed || !isZip(start))
    return signed ?? named ?? (/^\s*(\{|\[\s*[{[])/.test(text) ? 'json' : 'csv');

  const archive = await Archive.open(file);
  const { names } = archive;
  archive.close();
  if (names.includes('[Content_Types].xml') || names.includes('mimetype')) return 'xlsx';
  if (names.length > 0 && names.every((name) => name.endsWith('.npy'))) return 'npz';

  const inner = formatNamed(part ?? names[0] ?? '', IMPORT_FORMATS) ?? 'csv';
  if (['xlsx', 'parquet', 'arrow', 'sqlite', 'npz'].includes(inner))
    throw new Fault('its member cannot be read from within the archive; unpack it first');
  return inner;
}
