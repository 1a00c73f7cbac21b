/**
 * Flat columns need little of the format: numbers are their own bytes, and the kernel gives text as
 * a dictionary already. Arrow's schema in the metadata tells of zones, durations, categories and units.
 * The numbered fields are those of parquet.thrift.
 */
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

import { RecordBatchStreamWriter } from 'apache-arrow';

import { packPage } from '../../../hdf5/transfer-kernels';
import { ahead } from '../../../jobs/ahead';
import type { Strip } from '../../../query/scan/bulk-reader';
import type { RelationBatch } from '../../../query/sql/relation';
import { writeStream, type Exporter } from '../../exporter';
import { formed } from '../../formed';
import type { Heading } from '../../rows';
import { schemaOf } from '../arrow/schema';
import { ENCODINGS, pagesOf, type Page } from './pages';
import { physicalType, schemaElements } from './schema';
import { thrift, type Struct } from './thrift';

const MAGIC = Buffer.from('PAR1');
const CELLS_A_GROUP = 2 ** 21;
const GROUPS_AHEAD = 2;
const PAGE_TYPES = { data: 0, dictionary: 2 };

type Codec = [id: number, pack: (bytes: Buffer) => Promise<Buffer>];

const CODECS: Record<string, Codec> = {
  none: [0, (bytes) => Promise.resolve(bytes)],
  snappy: [1, (bytes) => packPage('snappy', bytes)],
  gzip: [2, promisify<Buffer, Buffer>(gzip)],
  brotli: [
    4,
    (bytes) =>
      promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  ],
  zstd: [6, (bytes) => packPage('zstd', bytes)],
  lz4: [7, (bytes) => packPage('lz4', bytes)],
};

interface Chunk {
  parts: Buffer[];
  size: number;
  /** Its `ColumnChunk`, once it is known where it begins. */
  describe: (at: number) => Struct;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

async function packedPage(
  { isDictionary, encoding, count, bytes }: Page,
  [, pack]: Codec,
): Promise<[header: Buffer, body: Buffer]> {
  const body = await pack(bytes);
  const kind = isDictionary
    ? { 1: PAGE_TYPES.dictionary, 7: { 1: count, 2: encoding } }
    : { 1: PAGE_TYPES.data, 5: { 1: count, 2: encoding, 3: ENCODINGS.rle, 4: ENCODINGS.rle } };
  return [thrift({ ...kind, 2: bytes.length, 3: body.length }), body];
}

async function chunkOf(
  heading: Heading,
  strips: Strip[],
  rows: number,
  codec: Codec,
): Promise<Chunk> {
  const pages = pagesOf(heading, strips);
  const packed = await Promise.all(pages.map((page) => packedPage(page, codec)));
  const sizes = packed.map(([header, body]) => header.length + body.length);
  const dictionarySize = pages[0]?.isDictionary ? (sizes[0] ?? 0) : 0;

  const metadata = {
    1: physicalType(heading.form),
    2: [...new Set([ENCODINGS.rle, ...pages.map(({ encoding }) => encoding)])],
    3: [heading.name],
    4: codec[0],
    5: BigInt(rows),
    6: BigInt(sum(pages.map(({ bytes }, at) => bytes.length + (packed[at]?.[0].length ?? 0)))),
    7: BigInt(sum(sizes)),
    12: { 3: BigInt(sum(pages.map(({ gaps }) => gaps))) },
  };
  const describe = (at: number): Struct => ({
    2: 0n,
    3: {
      ...metadata,
      9: BigInt(at + dictionarySize),
      11: dictionarySize > 0 ? BigInt(at) : undefined,
    },
  });
  return { parts: packed.flat(), size: sum(sizes), describe };
}

async function* rowGroups(batches: AsyncIterable<RelationBatch>): AsyncGenerator<RelationBatch[]> {
  let [group, cells]: [RelationBatch[], number] = [[], 0];
  for await (const batch of batches) {
    group.push(batch);
    if ((cells += batch.count * batch.strips.length) < CELLS_A_GROUP) continue;
    yield group;
    [group, cells] = [[], 0];
  }
  if (group.length > 0) yield group;
}

export const writeParquet: Exporter = async (extract, writing) => {
  const { headings, batches } = await formed(extract, writing.job, writing.warn);
  const codec = CODECS[writing.options.compression ?? 'snappy'] as Codec;

  async function encode(group: RelationBatch[]): Promise<[rows: number, Chunk[]]> {
    const rows = sum(group.map(({ count }) => count));
    const stripsAt = (at: number): Strip[] => group.map(({ strips }) => strips[at] as Strip);
    return [
      rows,
      await Promise.all(headings.map((heading, at) => chunkOf(heading, stripsAt(at), rows, codec))),
    ];
  }

  async function* parts(): AsyncGenerator<Buffer> {
    const groups: Struct[] = [];
    let position = MAGIC.length;
    yield MAGIC;
    for await (const [rows, chunks] of ahead(rowGroups(batches()), GROUPS_AHEAD, encode)) {
      const columns = chunks.map(({ describe, size }) => describe((position += size) - size));
      groups.push({
        1: columns,
        2: BigInt(sum(columns.map((column) => Number((column[3] as Struct)[6])))),
        3: BigInt(rows),
      });
      yield* chunks.flatMap((chunk) => chunk.parts);
    }

    const schema = new RecordBatchStreamWriter()
      .reset(undefined, schemaOf(headings))
      .finish()
      .toUint8Array(true);
    const notes = [{ 1: 'ARROW:schema', 2: Buffer.from(schema).toString('base64') }];
    const footer = thrift({
      1: 2,
      2: schemaElements(headings),
      3: BigInt(extract.rowCount),
      4: groups,
      5: notes,
      6: 'H5Desk',
    });
    yield Buffer.concat([footer, Buffer.from(Uint32Array.of(footer.length).buffer), MAGIC]);
  }
  // The pages are compressed, and not the file.
  await writeStream({ ...writing, options: { name: writing.options.name } }, parts());
};
