import * as arrow from 'apache-arrow';

import type { NumberArray, Vector } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { encodeTexts } from '../../../edits/columns/texts';
import { flat, type Strip } from '../../../query/scan/bulk-reader';
import { writeStream, type Exporter } from '../../exporter';
import { formed, runOf } from '../../formed';
import { columnCalled, isTexts, type Heading, type Run } from '../../rows';
import { CODECS, registerCodecs } from './codecs';
import { schemaOf } from './schema';

function bitmap(count: number, isSet: (row: number) => boolean): Uint8Array {
  const bits = new Uint8Array(8 * Math.ceil(count / 64));
  for (let row = 0; row < count; row++)
    if (isSet(row)) bits[row >> 3] = (bits[row >> 3] as number) | (1 << (row % 8));
  return bits;
}

function dataOf(
  type: arrow.DataType,
  run: Run,
  length: number,
  dictionary?: arrow.Vector,
): arrow.Data {
  const { missing } = run;
  const nullCount = missing?.reduce((sum, gap) => sum + gap, 0) ?? 0;
  const nullBitmap = nullCount > 0 ? bitmap(length, (row) => !missing?.[row]) : undefined;
  const common = { type, length, nullCount, nullBitmap, dictionary };
  if (isTexts(run))
    return arrow.makeData({
      ...common,
      type: type as arrow.Utf8,
      data: run.bytes,
      valueOffsets: new Int32Array(run.bounds),
    });

  const values = run.values as NumberArray;
  const data = arrow.DataType.isBool(type)
    ? bitmap(length, (row) => values[row] === 1)
    : arrow.DataType.isDate(type)
      ? Int32Array.from(values as BigInt64Array, Number)
      : values;
  return arrow.makeData({ ...common, type: type as arrow.Int, data: data as Int32Array });
}

function columnWriter(
  heading: Heading,
  type: arrow.DataType,
): (strip: Strip, count: number) => arrow.Data {
  const labels = heading.categories?.labels ?? [];
  if (labels.length === 0) return (strip, count) => dataOf(type, runOf(heading, strip), count);

  const dictionary = arrow.makeVector(
    dataOf(new arrow.Utf8(), encodeTexts({ values: labels }), labels.length),
  );
  const codeOf = new Map<unknown, number>(labels.map((label, code) => [label, code]));
  return ({ vector: { values, missing }, codes }, count) => {
    const own = new Int32Array(values.length).map((_, row) =>
      missing?.[row] ? 0 : (codeOf.get(values[row]) ?? -1),
    );
    if (own.includes(-1))
      throw new Fault(
        `the ${columnCalled(heading.name)} has a value that is none of its categories`,
      );
    const vector: Vector = { values: own, missing };
    return dataOf(type, flat({ vector, codes }), count, dictionary);
  };
}

/** In the file format, which is also Feather's. */
export const writeArrow: Exporter = async (extract, writing) => {
  const { headings, batches } = await formed(extract, writing.job, writing.warn);
  const schema = schemaOf(headings);
  const writers = headings.map((heading, at) =>
    columnWriter(heading, schema.fields[at]?.type as arrow.DataType),
  );

  const compressionType = (CODECS as Partial<Record<string, arrow.CompressionType>>)[
    writing.options.compression ?? ''
  ];
  if (compressionType !== undefined) registerCodecs();

  // The library's own stream would queue all that the disk has not taken yet.
  const written: Uint8Array[] = [];
  const sink = Object.assign(new arrow.AsyncByteQueue(), {
    write: (bytes: Uint8Array) => void written.push(bytes),
  });
  const writer = new arrow.RecordBatchFileWriter({ compressionType }).reset(sink, schema);

  async function* parts(): AsyncGenerator<Uint8Array> {
    for await (const { count, strips } of batches()) {
      const children = writers.map((write, at) => write(strips[at] as Strip, count));
      writer.write(
        new arrow.RecordBatch(
          schema,
          arrow.makeData({ type: new arrow.Struct(schema.fields), length: count, children }),
        ),
      );
      yield* written.splice(0);
    }
    writer.finish();
    yield* written;
  }
  await writeStream(writing, parts());
};
