import type { Column } from '../../../protocol/column';
import { convertVector } from '../edits/columns/convert';
import { formFor, formOfType, type Form } from '../edits/columns/form';
import { encodeTexts } from '../edits/columns/texts';
import { integerType } from '../hdf5/data-type';
import type { Job } from '../jobs/job';
import { isSingle } from '../query/columns';
import { flat, type Strip } from '../query/scan/bulk-reader';
import type { RelationBatch } from '../query/sql/relation';
import type { Extract } from './extract';
import type { Warn } from './importer';
import { columnCalled, pickRows, type Batch, type Heading, type Run } from './rows';

function formOf(column: Column): Form {
  const { type } = column;
  if (type.kind === 'integer')
    return type.bits > 64
      ? { kind: 'text' }
      : formOfType(integerType(2 ** Math.ceil(Math.log2(type.bits / 8)), type.signed));
  return type.kind === 'time' ? type : formFor(type, isSingle(column));
}

/** An extract in the few forms that other formats know. */
export interface Formed {
  headings: Heading[];
  batches: () => AsyncGenerator<RelationBatch>;
}

export async function formed(extract: Extract, job: Job, warn: Warn): Promise<Formed> {
  const headings: Heading[] = [];
  const types = extract.columns.map(({ type, categories }) =>
    ['integer', 'float', 'boolean'].includes(categories?.type.kind ?? '')
      ? (categories?.type ?? type)
      : type,
  );
  for (const [at, column] of extract.columns.entries()) {
    const { name, unit, categories, label } = column;
    const form = formOf({ ...column, type: types[at] ?? column.type });
    const isCoded = categories && form.kind === 'text';
    if (categories && !isCoded)
      warn(
        `The ${columnCalled(name)} has categories that are numbers, which become plain numbers.`,
      );
    if (form.kind === 'text' && column.type.kind !== 'text' && !categories)
      warn(`The ${columnCalled(name)}, of the type ${label}, becomes text.`);

    const labels =
      isCoded &&
      convertVector(
        { kind: 'mixed' },
        { values: (await categories.labels()).filter((one) => one !== null) },
        form,
        String,
      ).values;
    headings.push({
      name,
      form,
      unit,
      categories: labels
        ? { labels: [...new Set(labels as string[])], isOrdered: categories.isOrdered }
        : undefined,
    });
  }

  return {
    headings,
    async *batches() {
      let done = 0;
      for await (const { count, strips } of extract.batches()) {
        const convert = ({ vector, codes }: Strip, at: number): Strip => {
          const { name, form } = headings[at] as Heading;
          const place = (row: number): string =>
            `row ${done + (codes?.indexOf(row) ?? row)}, ${columnCalled(name)}`;
          return {
            vector: convertVector(types[at] ?? { kind: 'mixed' }, vector, form, place),
            codes,
          };
        };
        yield { count, strips: strips.map(convert) };
        done += count;
        await job.pause(() => ({ done, total: extract.rowCount, unit: 'rows' }));
      }
    },
  };
}

export function runOf({ form }: Heading, strip: Strip): Run {
  if (form.kind !== 'text') return flat(strip);

  const [texts, { codes }] = [encodeTexts(strip.vector), strip];
  return codes
    ? pickRows(texts, new Int32Array(codes.buffer, codes.byteOffset, codes.length))
    : texts;
}

export async function* asBatches({ headings, batches }: Formed): AsyncGenerator<Batch> {
  const batch = (count: number, strips: Strip[]): Batch => ({
    kind: 'batch',
    count,
    place: (row) => `row ${row}`,
    columns: headings.map((heading, at) => ({
      heading,
      run: runOf(heading, strips[at] ?? { vector: { values: [] } }),
    })),
  });

  let isEmpty = true;
  for await (const { count, strips } of batches()) {
    isEmpty = false;
    yield batch(count, strips);
  }
  if (isEmpty) yield batch(0, []);
}
