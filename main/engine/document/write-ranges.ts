import type { FileHandle } from 'node:fs/promises';
import { native, type Snapshot } from '../hdf5/native/addon';
import type { Job } from '../jobs/job';

export const BLOCK_SIZE = 1 << 20;

export type Range = [start: number, end: number];

export function sizeOf(ranges: Range[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

/** The parts of `ranges` that lie between two offsets, in order, with overlaps joined. */
export function within(ranges: Range[], from: number, to: number): Range[] {
  const joined: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a[0] - b[0])) {
    const [start, end] = [Math.max(range[0], from), Math.min(range[1], to)];
    const last = joined.at(-1);
    if (start >= end) continue;
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/** Where `content` may differ from the file beneath it. What was cut off and grew again is zeros. */
export function changedRanges(content: Snapshot, oldLength: number): Range[] {
  const changes = content.changes();
  return within([...changes.ranges(), [changes.floor, oldLength]], 0, content.length);
}

export function* blocksIn(ranges: Range[]): Generator<Range> {
  for (const [start, end] of ranges) {
    for (let at = start; at < end; at += BLOCK_SIZE) yield [at, Math.min(end, at + BLOCK_SIZE)];
  }
}

/** Without an offset, it goes on where the last such write ended. */
export async function writeAll(out: FileHandle, bytes: Buffer, offset?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const position = offset === undefined ? null : offset + done;
    done += (await out.write(bytes, done, bytes.length - done, position)).bytesWritten;
  }
}

const ZEROS = Buffer.alloc(BLOCK_SIZE);

/** Where `out` is blank, blocks of zeros are skipped, which keeps a sparse file sparse. */
export async function writeRanges(
  out: FileHandle,
  content: Snapshot,
  ranges: Range[],
  { job, isBlank }: { job: Job; isBlank: boolean },
): Promise<void> {
  const buffer = Buffer.alloc(BLOCK_SIZE);
  const total = sizeOf(ranges);

  let done = 0;
  for (const [start, end] of blocksIn(ranges)) {
    await job.pause(() => ({ done, total, unit: 'bytes' }));
    const block = buffer.subarray(0, end - start);
    native(() => content.read(start, block));
    if (!isBlank || !block.equals(ZEROS)) await writeAll(out, block, start);
    done += block.length;
  }
}
