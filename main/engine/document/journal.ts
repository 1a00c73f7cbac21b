/** The journal of a save in place. docs/formats.md describes it; a change needs a new version. */
import { open, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { native, type Snapshot } from '../hdf5/native/addon';
import type { Job } from '../jobs/job';
import {
  damaged,
  ENTRY,
  entryIn,
  formatHeader,
  frame,
  jsonRecord,
  readRecords,
  type RecordFormat,
} from './record-file';
import { siblingOf } from './replace-file';
import { syncFolder } from './sync-folder';
import { blocksIn, sizeOf, type Range } from './write-ranges';

const FORMAT: RecordFormat = { name: 'save journal', magic: 'H5DSKJNL', version: 1 };
const BLOCK = 3;

const sealSchema = z.object({
  kind: z.literal('seal'),
  oldLength: z.int().nonnegative(),
  newLength: z.int().nonnegative(),
  /** The modification time that the saved file gets, in nanoseconds. */
  modified: z.string().regex(/^\d+$/),
});

export type Seal = z.infer<typeof sealSchema>;

export interface JournalBlock {
  offset: number;
  old: Buffer;
  fresh: Buffer;
}

export function journalOf(file: string): string {
  return siblingOf(file, '.journal');
}

/** Once this returns, the journal is on disk whole, and the file may be changed. */
export async function writeJournal(
  file: string,
  { old, fresh, ranges, seal }: { old: Snapshot; fresh: Snapshot; ranges: Range[]; seal: Seal },
  job: Job,
): Promise<void> {
  const out = await open(journalOf(file), 'wx', 0o600);
  try {
    await out.appendFile(formatHeader(FORMAT));

    let done = 0;
    const total = sizeOf(ranges);
    for (const [start, end] of blocksIn(ranges)) {
      await job.pause(() => ({ done, total, unit: 'bytes' }));
      const body = Buffer.alloc(8 + 2 * (end - start));
      body.writeBigUInt64LE(BigInt(start));
      native(() => old.read(start, body.subarray(8, 8 + end - start)));
      native(() => fresh.read(start, body.subarray(8 + end - start)));
      await out.appendFile(frame({ kind: BLOCK, body }));
      done += end - start;
    }

    await out.appendFile(frame(jsonRecord(seal)));
    await out.sync();
    await syncFolder(dirname(file));
  } catch (error) {
    await rm(journalOf(file), { force: true }).catch(() => undefined);
    throw error;
  } finally {
    await out.close();
  }
}

/** `undefined` where the journal was never finished, and the file thus never touched. */
export async function readSeal(file: string): Promise<Seal | undefined> {
  for await (const { kind, body } of readRecords(journalOf(file), FORMAT)) {
    if (kind !== ENTRY) continue;
    const seal = entryIn(body, sealSchema);
    if (!seal) throw damaged(journalOf(file), FORMAT);
    return seal;
  }
  return undefined;
}

export async function* journalBlocks(file: string): AsyncGenerator<JournalBlock> {
  for await (const { kind, body } of readRecords(journalOf(file), FORMAT)) {
    if (kind !== BLOCK) continue;
    const isSound = body.length >= 8 && body.length % 2 === 0 && body.readBigUInt64LE() < 2n ** 53n;
    if (!isSound) throw damaged(journalOf(file), FORMAT);
    const middle = 8 + (body.length - 8) / 2;
    yield {
      offset: Number(body.readBigUInt64LE()),
      old: body.subarray(8, middle),
      fresh: body.subarray(middle),
    };
  }
}

export async function retireJournal(file: string): Promise<void> {
  await rm(journalOf(file));
  await syncFolder(dirname(file));
}
