/** Through Arrow's own reader. DuckDB's cuts times with a zone to microseconds, and knows no categories. */
import { open, type FileHandle } from 'node:fs/promises';
import { createRequire } from 'node:module';

import { tableFromIPC } from 'apache-arrow';
import type * as Parquet from 'parquet-wasm/node';

import type { Importer } from '../../importer';
import { batchesOf, noRows } from '../arrow/columns';

const CELLS_A_BATCH = 2 ** 20;

/** As much of a `File` as the reader asks for. Node's own ends at 4 GiB. */
async function asFile(handle: FileHandle): Promise<Blob> {
  const { size } = await handle.stat();
  const slice = (start: number, end: number) => ({
    async arrayBuffer() {
      const { buffer, bytesRead } = await handle.read(
        new Uint8Array(end - start),
        0,
        end - start,
        start,
      );
      return buffer.buffer.slice(0, bytesRead);
    },
  });
  return { size, slice } as unknown as Blob;
}

export const readParquet: Importer = async function* (file, reading) {
  const { ParquetFile } = createRequire(import.meta.url)('parquet-wasm/node') as typeof Parquet;
  const handle = await open(file);
  let parquet: Parquet.ParquetFile | undefined;
  try {
    parquet = await ParquetFile.fromFile(await asFile(handle));
    const { schema } = tableFromIPC(parquet.schema().intoIPCStream());
    const total = parquet.metadata().fileMetadata().numRows();
    const batchSize = Math.min(
      2 ** 16,
      Math.ceil(CELLS_A_BATCH / Math.max(1, schema.fields.length)),
    );

    let rows = 0;
    const stream = (await parquet.stream({
      batchSize,
      concurrency: 1,
    })) as AsyncIterable<Parquet.RecordBatch>;
    for await (const read of stream) {
      for (const batch of tableFromIPC(read.intoIPCStream()).batches) {
        yield* batchesOf(schema, batch.data, rows, reading);
        reading.share = (rows += batch.numRows) / total;
      }
    }
    if (rows === 0) yield* batchesOf(schema, noRows(schema), 0, reading);
  } finally {
    parquet?.free();
    await handle.close();
  }
};
