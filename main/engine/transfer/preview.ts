/** What an import would make of the start of its sources. */
import { cellValue } from '../../../protocol/cell';
import { Fault } from '../../../protocol/fault';
import { baseName } from '../../../protocol/path';
import type { ImportOptions, ImportPreview } from '../../../protocol/transfer';
import { dtypeOf, typeOfForm } from '../edits/columns/form';
import { decodeTexts } from '../edits/columns/texts';
import type { Job } from '../jobs/job';
import { rowsToImport } from './import';
import { isTexts, type Batch, type Heading } from './rows';
import { Sources } from './sources';
import { arrayText } from './store-arrays';
import { usualIndex } from './store-tables';

const ROWS = 20;
const MOST_COLUMNS = 500;

/** As the option `types` takes it. */
function typeName({ form, categories }: Heading): string {
  if (form.kind === 'text') return categories ? 'category' : 'text';
  return form.kind === 'time' && form.zone
    ? dtypeOf(form).replace(']', `, ${form.zone}]`)
    : dtypeOf(form);
}

function shown({ count, columns: all }: Batch): Pick<ImportPreview, 'columns' | 'rows'> {
  const columns = all.slice(0, MOST_COLUMNS);
  const vectors = columns.map(({ run }) =>
    isTexts(run) ? decodeTexts({ ...run, bounds: run.bounds.subarray(0, ROWS + 1) }) : run,
  );
  return {
    columns: columns.map(({ heading }) => ({ name: heading.name, type: typeName(heading) })),
    rows: Array.from({ length: Math.min(ROWS, count) }, (_, row) =>
      columns.map(({ heading }, at) =>
        cellValue(typeOfForm(heading.form), vectors[at] ?? { values: [] }, row),
      ),
    ),
  };
}

export async function previewImport(
  files: string[],
  path: string,
  options: ImportOptions,
  job: Job,
): Promise<ImportPreview> {
  const preview: ImportPreview = {
    settings: options,
    parts: [],
    columns: [],
    rows: [],
    arrays: [],
    warnings: [],
  };
  let sources: Sources | undefined;
  try {
    sources = new Sources(files, options, baseName(path), job);
    const [arrays] = (await sources.arrays()) ?? [];
    sources.detected.layout = arrays ? 'array' : 'pandas';
    preview.arrays =
      arrays?.map((array) => [array.name, arrayText(array)].filter(Boolean).join(': ')) ?? [];

    for await (const batch of arrays ? [] : rowsToImport(sources, { ...options, path })) {
      Object.assign(preview, shown(batch));
      sources.detected.index ??= usualIndex(
        batch.columns.map(({ heading, run }) => ({
          ...heading,
          hasGaps: run.missing?.includes(1),
        })),
      );
      if (batch.count > 0) break;
    }
    sources.conclude();
  } catch (error) {
    const fault = Fault.from(error);
    if (fault.code === 'cancelled') throw fault;
    preview.problem = fault.message;
  }

  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings = { ...sources?.detected, ...Object.fromEntries(given) };
  return {
    ...preview,
    settings,
    parts: sources?.parts ?? [],
    warnings: [...(sources?.warnings ?? [])],
  };
}
