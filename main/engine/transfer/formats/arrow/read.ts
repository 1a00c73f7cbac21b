import { open } from 'node:fs/promises';

import { RecordBatchReader } from 'apache-arrow';

import { Fault } from '../../../../../protocol/fault';
import { firstBytes } from '../../bytes';
import type { Importer } from '../../importer';
import { registerCodecs } from './codecs';
import { batchesOf, noRows } from './columns';

/** The file format, which Feather is too, and the stream format. */
export const readArrow: Importer = async function* (file, reading) {
  const start = await firstBytes(file);
  if (start.toString('latin1', 0, 4) === 'FEA1')
    throw new Fault(
      'it is in the first format of Feather; write it again with a current pyarrow or R',
    );
  const isFile = start.toString('latin1', 0, 6) === 'ARROW1';
  if (!isFile && start.toString('hex', 0, 4) !== 'ffffffff')
    throw new Fault('it is not an Arrow file');
  registerCodecs();

  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const { buffer: end } = await handle.read(Buffer.alloc(8), 0, 8, Math.max(0, size - 8));
    if (
      isFile ? end.toString('latin1', 2) !== 'ARROW1' : end.toString('hex') !== 'ffffffff00000000'
    )
      throw new Fault('it is cut off: the mark of its end is missing');

    const reader = await (await RecordBatchReader.from(handle)).open();
    const total = reader.isFile() ? reader.numRecordBatches : Infinity;
    let [rows, count] = [0, 0];
    for await (const batch of reader) {
      reading.share = ++count / total;
      yield* batchesOf(batch.schema, batch.data, rows, reading);
      rows += batch.numRows;
    }
    if (count === 0) yield* batchesOf(reader.schema, noRows(reader.schema), 0, reading);
  } finally {
    await handle.close();
  }
};
