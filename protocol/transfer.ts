/** The options of import and export. docs/import-export.md says what each does. */
import { z } from 'zod';

import { valueSchema } from './value';

export const TABLE_LAYOUTS = ['pandas', 'pandas-fixed', 'vaex', 'compound'] as const;
export const LAYOUTS = [...TABLE_LAYOUTS, 'array'] as const;

/** The first extension is the usual one. */
export const FORMATS = {
  csv: { name: 'CSV', extensions: ['csv', 'txt', 'dat'] },
  tsv: { name: 'TSV', extensions: ['tsv', 'tab'] },
  json: { name: 'JSON', extensions: ['json'] },
  jsonl: { name: 'JSON Lines', extensions: ['jsonl', 'ndjson'] },
  xlsx: { name: 'Excel', extensions: ['xlsx', 'xlsm'] },
  parquet: { name: 'Parquet', extensions: ['parquet', 'pq'] },
  arrow: { name: 'Arrow', extensions: ['arrow', 'feather', 'ipc', 'arrows'] },
  sqlite: { name: 'SQLite', extensions: ['sqlite', 'sqlite3', 'db'] },
  npy: { name: 'NumPy', extensions: ['npy'] },
  npz: { name: 'NumPy archive', extensions: ['npz'] },
  fits: { name: 'FITS', extensions: ['fits', 'fit', 'fts'] },
  binary: { name: 'Raw binary', extensions: ['bin', 'raw'] },
  hdf5: { name: 'HDF5', extensions: ['h5', 'hdf5', 'hdf'] },
};

export const IMPORT_FORMATS = [
  'csv',
  'tsv',
  'json',
  'jsonl',
  'xlsx',
  'parquet',
  'arrow',
  'sqlite',
  'npy',
  'npz',
  'fits',
  'binary',
] as const;
export const EXPORT_FORMATS = [
  'csv',
  'tsv',
  'jsonl',
  'xlsx',
  'parquet',
  'arrow',
  'sqlite',
  'npy',
  'fits',
  'hdf5',
] as const;

/** HDF5 keeps the type of a table within 64 KiB, which a field for each of many columns would pass. */
export const MOST_QUERYABLE = 256;

const name = z.string().min(1);
const names = z.array(name);
const byteOrder = z.enum(['little', 'big']);

/** What is left out is detected. */
export const importOptionsSchema = z
  .strictObject({
    format: z.enum(IMPORT_FORMATS),
    /** A sheet, a table, an HDU, or a member of an archive. */
    part: name,

    encoding: name,
    separator: z.string().length(1),
    decimal: z.enum(['.', ',']),
    /** The line that has the names, from 1. With 0 there is none. */
    header: z.int().nonnegative(),
    lastLine: z.int().positive(),
    padsRows: z.boolean(),
    /** `dmy`, `mdy`, or a pattern such as `%d.%m.%Y`. */
    dateFormat: name,
    missing: names,
    emptyRows: z.enum(['drop', 'keep']),

    elementType: name,
    /** One side may be -1, which takes what the file's size leaves. */
    shape: z.array(z.int().min(-1)).max(32),
    order: z.enum(['C', 'F']),
    byteOrder,
    /** The bytes of each of Fortran's record markers. */
    recordMarker: z.literal([4, 8]),
    offset: z.int().nonnegative(),

    types: z.array(z.strictObject({ column: name, type: name })),
    widths: z.array(z.strictObject({ column: name, width: z.int().positive() })),
    index: names,
    queryable: names,
    indexed: names,

    layout: z.enum(LAYOUTS),
    compression: name,
    append: z.boolean(),
    /** Further tables, which take these columns. */
    split: z.array(z.strictObject({ path: name, columns: names.min(1) })),
    /** Drops the rows that are empty in any one of the tables. */
    dropsEmptyParts: z.boolean(),
  })
  .partial();

export const importPreviewSchema = z.object({
  /** The options as they were given or detected. */
  settings: importOptionsSchema,
  parts: z.array(z.string()),
  columns: z.array(z.object({ name: z.string(), type: z.string() })),
  rows: z.array(z.array(valueSchema)),
  /** In words, where the source holds arrays. */
  arrays: z.array(z.string()),
  warnings: z.array(z.string()),
  /** Why the import cannot run as it is: an error, or a question. */
  problem: z.string().optional(),
});

export const exportOptionsSchema = z
  .object({
    format: z.enum(EXPORT_FORMATS),
    /** Of the table in an HDF5 or SQLite file, or of the sheet. */
    name,
    layout: z.enum(LAYOUTS),
    compression: name,
    byteOrder,
    /** A seed that puts the rows in random order. */
    shuffle: z.int().nonnegative(),
    spreadsheetSafe: z.boolean(),
  })
  .partial();

export const exportReportSchema = z.object({
  rowCount: z.number(),
  size: z.number(),
  warnings: z.array(z.string()),
});

export type Layout = (typeof LAYOUTS)[number];
export type ImportFormat = (typeof IMPORT_FORMATS)[number];
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type ImportOptions = z.infer<typeof importOptionsSchema>;
export type ImportPreview = z.infer<typeof importPreviewSchema>;
export type ExportOptions = z.infer<typeof exportOptionsSchema>;
export type ExportReport = z.infer<typeof exportReportSchema>;

/** By its extension, or the one before `.gz`. */
export function formatNamed<Format extends keyof typeof FORMATS>(
  file: string,
  among: readonly Format[],
): Format | undefined {
  const [, extension = ''] = /\.([^.]+?)(\.gz)?$/.exec(file.toLowerCase()) ?? [];
  return among.find((format) => FORMATS[format].extensions.includes(extension));
}

/** What each format can be compressed with, the usual first. HDF5 takes more than these. */
export const COMPRESSIONS = {
  csv: ['none', 'gzip'],
  tsv: ['none', 'gzip'],
  jsonl: ['none', 'gzip'],
  xlsx: [],
  parquet: ['snappy', 'zstd', 'gzip', 'brotli', 'lz4', 'none'],
  arrow: ['none', 'lz4', 'zstd'],
  sqlite: [],
  npy: [],
  fits: ['none', 'gzip'],
  hdf5: ['none', 'gzip', 'lzf', 'zstd', 'blosc:lz4', 'blosc:zstd'],
} satisfies Record<ExportFormat, string[]>;
