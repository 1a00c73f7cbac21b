import { nameIn } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import {
  COMPRESSIONS,
  EXPORT_FORMATS,
  formatNamed,
  FORMATS,
  type ExportFormat,
  type ExportOptions,
  type ExportReport,
} from '../../../protocol/transfer';
import { realTarget, sizeAt } from '../document/target';
import { systemFault } from '../hdf5/system-fault';
import type { Exporter, Writing } from './exporter';
import type { Extract } from './extract';
import { writeArrow } from './formats/arrow/write';
import { writeDelimited } from './formats/csv/write';
import { writeExcel } from './formats/excel/write';
import { writeFits } from './formats/fits/write';
import { writeHdf5 } from './formats/hdf5/write';
import { writeJsonLines } from './formats/json/write';
import { writeNpy } from './formats/numpy/write';
import { writeParquet } from './formats/parquet/write';
import { writeSqlite } from './formats/sqlite/write';

const EXPORTERS: Record<ExportFormat, Exporter> = {
  csv: writeDelimited(','),
  tsv: writeDelimited('\t'),
  jsonl: writeJsonLines,
  xlsx: writeExcel,
  parquet: writeParquet,
  arrow: writeArrow,
  sqlite: writeSqlite,
  npy: writeNpy,
  fits: writeFits,
  hdf5: writeHdf5,
};

/** With the format and the compression that the file's name asks for. Fails for options that do not suit the format. */
export function settledOptions(
  file: string,
  options: ExportOptions,
): ExportOptions & { format: ExportFormat } {
  const format = options.format ?? formatNamed(nameIn(file), EXPORT_FORMATS);
  if (!format) {
    const extensions = EXPORT_FORMATS.map((one) => `.${FORMATS[one].extensions[0]}`).join(', ');
    throw new Fault(
      `the name ${file} does not tell the format; end it with one of ${extensions}, or give the format (--format)`,
    );
  }

  const { name } = FORMATS[format];
  const choices: string[] = COMPRESSIONS[format];
  const {
    compression = /\.gz$/i.test(nameIn(file)) ? 'gzip' : choices[0],
    byteOrder,
    layout,
  } = options;
  if (
    compression !== undefined &&
    compression !== 'none' &&
    format !== 'hdf5' &&
    !choices.includes(compression)
  )
    throw new Fault(
      choices.length === 0
        ? `${name} has no compression to choose`
        : `the compression of ${name} is one of ${choices.join(', ')}`,
    );
  if (
    byteOrder &&
    format !== 'npy' &&
    format !== 'hdf5' &&
    byteOrder !== (format === 'fits' ? 'big' : 'little')
  )
    throw new Fault(`${name} has no byte order to choose`);
  if (
    layout &&
    format !== 'hdf5' &&
    !(format === 'npy' && (layout === 'array' || layout === 'compound'))
  )
    throw new Fault(`${name} has no layout "${layout}"`);
  return { ...options, format, compression };
}

export async function exportTo(
  extract: Extract,
  request: Omit<Writing, 'warn'>,
): Promise<ExportReport> {
  const options = { ...settledOptions(request.file, request.options), name: request.options.name };
  const warnings = new Set<string>();
  if (extract.columns.length === 0 && !extract.array)
    throw new Fault('there are no columns to export');

  try {
    const file = realTarget(request.file);
    await EXPORTERS[options.format](extract, {
      ...request,
      file,
      options,
      warn: (message) => warnings.add(message),
    });
    return { rowCount: extract.rowCount, size: await sizeAt(file), warnings: [...warnings] };
  } catch (error) {
    const fault = systemFault(error, 'write');
    throw fault.code === 'cancelled' ? fault : fault.at(`Cannot export to ${request.file}`);
  }
}
