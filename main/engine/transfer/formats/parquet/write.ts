/** DuckDB writes the values. Arrow's schema in the metadata tells readers of zones, durations, categories and units. */
import { open } from 'node:fs/promises';

import { RecordBatchStreamWriter } from 'apache-arrow';

import { Fault } from '../../../../../protocol/fault';
import { typeOfForm } from '../../../edits/columns/form';
import { Job } from '../../../jobs/job';
import { Database } from '../../../query/sql/database';
import { quotedName, quotedText, type RelationColumn } from '../../../query/sql/messages';
import { typingOf, type Relation } from '../../../query/sql/relation';
import type { Strip } from '../../../query/scan/bulk-reader';
import { writeWhole, type Exporter } from '../../exporter';
import { formed } from '../../formed';
import { columnCalled, distinctNames, type Heading } from '../../rows';
import { schemaOf } from '../arrow/schema';

const CELLS_A_GROUP = 2 ** 21;
const MOST_CATEGORIES = 100_000;

function columnOf({ name, form, categories }: Heading): RelationColumn {
  const labels = categories?.labels ?? [];
  // An ENUM is written with all of its labels, in their order.
  if (labels.length > 0)
    return { name, wire: 'VARCHAR', wrap: ['', `::ENUM(${labels.map(quotedText).join()})`] };
  if (form.kind === 'duration') return { name, wire: 'BIGINT' };

  const label = form.kind === 'float' && form.type.size < 8 ? 'f32' : '';
  const { wire, wrap } = typingOf({ name, type: typeOfForm(form), label });
  return {
    name,
    wire,
    wrap: wire === 'TIMESTAMP_S' ? ['', '::TIMESTAMP_MS'] : wrap,
    keepsNaN: true,
  };
}

function withLength(bytes: Buffer): Buffer {
  const length: number[] = [];
  for (let left = bytes.length; length.length === 0 || left > 0; left >>= 7)
    length.push((left & 127) | (left > 127 ? 128 : 0));
  return Buffer.concat([Buffer.from(length), bytes]);
}

/**
 * DuckDB has times with a zone only in microseconds. So they are written without, and then the one
 * flag that says they are in UTC is set in the footer. In Thrift's compact form a column's name is
 * followed by its old type, if any, and the fields `logicalType`, `TIMESTAMP` and that flag.
 */
async function markAsUtc(path: string, names: string[]): Promise<void> {
  const file = await open(path, 'r+');
  try {
    const { size } = await file.stat();
    const length = (await file.read(Buffer.alloc(4), 0, 4, size - 8)).buffer.readUInt32LE();
    const start = size - 8 - length;
    const { buffer: footer } = await file.read(Buffer.alloc(length), 0, length, start);

    for (const name of names) {
      const ends = ['6c8c12', '25124c8c12', '25144c8c12'].flatMap((after) => {
        const sought = Buffer.concat([withLength(Buffer.from(name)), Buffer.from(after, 'hex')]);
        return footer.includes(sought) ? [footer.indexOf(sought) + sought.length] : [];
      });
      if (ends.length === 0)
        throw new Fault(`the time zone of the ${columnCalled(name)} could not be recorded`);
      await file.write(Buffer.of(0x11), 0, 1, start + Math.min(...ends) - 1);
    }
  } finally {
    await file.close();
  }
}

export const writeParquet: Exporter = async (extract, writing) => {
  const { job, warn, options } = writing;
  const { headings: own, batches } = await formed(extract, job, warn);
  const headings = distinctNames(
    own.map(({ name }) => name),
    (name) => name.toLowerCase(),
  ).map((name, at): Heading => {
    const heading = own[at] as Heading;
    const labels = heading.categories?.labels ?? [];
    const isCoded =
      labels.length <= MOST_CATEGORIES && !labels.some((label) => label.includes('\0'));
    if (name !== heading.name)
      warn(
        `The ${columnCalled(heading.name)} is named ${JSON.stringify(name)}, since another differs from it only in case.`,
      );
    if (!isCoded)
      warn(`The ${columnCalled(name)} keeps its labels but not its list of categories.`);
    return { ...heading, name, categories: isCoded ? heading.categories : undefined };
  });

  const relation: Relation = {
    columns: headings.map(columnOf),
    rowCount: extract.rowCount,
    async *batches(positions) {
      for await (const { count, strips } of batches())
        yield { count, strips: positions.map((at) => strips[at] as Strip) };
    },
  };
  const schema = new RecordBatchStreamWriter()
    .reset(undefined, schemaOf(headings))
    .finish()
    .toUint8Array(true);
  const settings = [
    'FORMAT parquet',
    'USE_TMP_FILE false',
    `COMPRESSION ${quotedText(options.compression === 'none' ? 'uncompressed' : (options.compression ?? 'snappy'))}`,
    `ROW_GROUP_SIZE ${Math.max(2048, Math.min(2 ** 18, Math.floor(CELLS_A_GROUP / headings.length)))}`,
    `KV_METADATA {${quotedName('ARROW:schema')}: ${quotedText(Buffer.from(schema).toString('base64'))}}`,
  ];

  await writeWhole(writing, async (path) => {
    const database = new Database(path);
    const sql = `COPY t TO ${quotedText(path)} (${settings.join(', ')})`;
    await database
      .run(sql, new Map([['t', relation]]), new Job(job.signal), { mode: 'execute' })
      .finally(() => database.close());
    await markAsUtc(
      path,
      headings.filter(({ form }) => form.kind === 'time' && form.zone).map(({ name }) => name),
    );
  });
};
