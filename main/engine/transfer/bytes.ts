/** The bytes of a file, also from inside .gz and .zip. */
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

import { Fault } from '../../../protocol/fault';
import { errorCode } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';
import type { Reading } from './importer';
import { Archive } from './zip';

export const BLOCK = 2 ** 20;

export type Bytes = AsyncGenerator<Buffer>;

export async function firstBytes(file: string, count = 16): Promise<Buffer> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(count), 0, count, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

export function isZip(start: Buffer): boolean {
  return start.toString('hex', 0, 4) === '504b0304';
}

/** In blocks of at least `BLOCK`, but for the last. */
export async function* inBlocks(stream: AsyncIterable<Buffer>): Bytes {
  let [parts, size]: [Buffer[], number] = [[], 0];
  for await (const part of stream) {
    parts.push(part);
    if ((size += part.length) < BLOCK) continue;
    yield parts.length === 1 ? part : Buffer.concat(parts);
    [parts, size] = [[], 0];
  }
  if (size > 0) yield Buffer.concat(parts);
}

async function* memberBytes(file: string, reading: Reading): Bytes {
  const archive = await Archive.open(file);
  try {
    const { names } = archive;
    const name = names[reading.choose(names, 'member')] ?? '';
    yield* inBlocks(archive.read(name, (share) => (reading.share = share)));
  } finally {
    archive.close();
  }
}

async function* fileBytes(file: string, isGzip: boolean, reading: Pick<Reading, 'share'>): Bytes {
  const [{ size }, stream] = [
    await stat(file),
    createReadStream(file, { highWaterMark: isGzip ? 2 ** 18 : BLOCK }),
  ];
  const plain: Readable = isGzip
    ? pipeline(stream, createGunzip({ chunkSize: 2 ** 18 }), () => undefined)
    : stream;
  try {
    for await (const block of inBlocks(plain)) {
      reading.share = stream.bytesRead / size;
      yield block;
    }
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new Fault(`the gzip data is damaged or cut off (${Fault.from(error).message})`);
  }
}

/** With `asItIs`, for raw values that may happen to begin like an archive. */
export async function* bytesOf(file: string, reading: Reading, asItIs = false): Bytes {
  const start = asItIs ? Buffer.alloc(0) : await firstBytes(file);
  yield* isZip(start)
    ? memberBytes(file, reading)
    : fileBytes(file, start.toString('hex', 0, 3) === '1f8b08', reading);
}

/** Takes exact amounts from a stream. */
export class ByteReader {
  position = 0;
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly bytes: Bytes) {}

  /** Fewer only at the end. */
  async take(count: number): Promise<Buffer> {
    const parts = [this.held];
    for (let size = this.held.length; size < count;) {
      const next = await this.bytes.next();
      if (next.done) break;
      size += next.value.length;
      parts.push(next.value);
    }

    const all = parts.length === 1 ? this.held : Buffer.concat(parts);
    this.held = all.subarray(count);
    this.position += all.length - this.held.length;
    return all.subarray(0, count);
  }

  async need(count: number): Promise<Buffer> {
    const taken = await this.take(count);
    if (taken.length === count) return taken;
    throw new Fault(`it is cut off: it ends after ${this.position} bytes`);
  }

  async skip(count: number, job: Job): Promise<void> {
    for (let left = count; left > 0; left -= BLOCK) {
      await this.need(Math.min(left, BLOCK));
      await job.pause();
    }
  }

  async close(): Promise<void> {
    await this.bytes.return(undefined);
  }
}
