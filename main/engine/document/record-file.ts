/** An append-only file of checksummed records. docs/formats.md has the layout. */

import { open, type FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';

import type { ZodType } from 'zod';

import { Fault } from '../../../protocol/fault';

const FRAME_SIZE = 9;

/** The kind of a record that holds JSON. */
export const ENTRY = 1;

export interface FileRecord {
  kind: number;
  body: Buffer;
}

export interface RecordFormat {
  name: string;
  /** Eight characters. */
  magic: string;
  version: number;
}

export function formatHeader({ magic, version }: RecordFormat): Buffer {
  const header = Buffer.alloc(12, magic, 'latin1');
  header.writeUInt32LE(version, 8);
  return header;
}

export function jsonRecord(entry: object): FileRecord {
  return { kind: ENTRY, body: Buffer.from(JSON.stringify(entry)) };
}

/** For a record whose checksum is right, so that no crash explains it. */
export function damaged(file: string, { name }: RecordFormat): Fault {
  return new Fault(`the ${name} ${file} is damaged; move it away to open the file as it is`);
}

export function entryIn<T>(body: Buffer, schema: ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(body.toString()));
  } catch {
    return undefined;
  }
}

export function frame({ kind, body }: FileRecord): Buffer {
  const record = Buffer.concat([Buffer.alloc(FRAME_SIZE), body]);
  record.writeUInt32LE(body.length, 4);
  record.writeUInt8(kind, 8);
  record.writeUInt32LE(crc32(record.subarray(4)), 0);
  return record;
}

async function readAt(handle: FileHandle, position: number, size: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(size), 0, size, position);
  return buffer.subarray(0, bytesRead);
}

/** The records up to the first that is torn or damaged, which is where a crash cut the file off. */
export async function* readRecords(file: string, format: RecordFormat): AsyncGenerator<FileRecord> {
  const handle = await open(file, 'r');
  try {
    const { size } = await handle.stat();
    const header = await readAt(handle, 0, 12);
    if (header.length < 12 || header.toString('latin1', 0, 8) !== format.magic) return;
    if (header.readUInt32LE(8) > format.version) {
      throw new Fault(`the ${format.name} ${file} was written by a newer H5Desk`);
    }

    for (let at = header.length; at + FRAME_SIZE <= size;) {
      const length = FRAME_SIZE + (await readAt(handle, at, FRAME_SIZE)).readUInt32LE(4);
      if (at + length > size) return;

      const record = await readAt(handle, at, length);
      if (record.readUInt32LE(0) !== crc32(record.subarray(4))) return;
      yield { kind: record.readUInt8(8), body: record.subarray(FRAME_SIZE) };
      at += length;
    }
  } finally {
    await handle.close();
  }
}
