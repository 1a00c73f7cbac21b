/**
 * Save in place, under the exclusive lock.
 *
 * 1. Write the journal: the old and the new bytes of all that step 3 overwrites. Sync it.
 * 2. Write what lies past the old end, which the old file does not look at. Sync.
 * 3. Overwrite. Sync. The file is now the new one.
 * 4. Cut off what lies past the new end. Sync.
 * 5. Remove the journal, and sync the folder.
 *
 * Wherever this stops, the journalled bytes tell what is to be done: if all are new, steps 4 and 5;
 * otherwise the old ones are put back. ./interrupted-save.ts does that after a crash.
 */
import { open, type FileHandle } from 'node:fs/promises';
import { Fault } from '../../../protocol/fault';
import { addon, type Snapshot } from '../hdf5/native/addon';
import { readSuperblock } from '../hdf5/superblock';
import { systemFault } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';
import { versionOf } from './file-identity';
import { journalBlocks, retireJournal, writeJournal, type Seal } from './journal';
import { checkWritable } from './replace-file';
import { changedRanges, within, writeAll, writeRanges } from './write-ranges';

const SUPERBLOCK_SIZE = 128;

export interface Patch {
  old: Snapshot;
  fresh: Snapshot;
  /** Learns the version that the file will have, and may still stop the save. */
  beforeWrite: (version: string) => Promise<void>;
  /** The file was changed and is as it was again, but for its change time. */
  afterRollback: () => void;
}

/** Only its owner may set a file's time. Without it, a crash costs a replay of the edits. */
function trySetModified(file: string, nanoseconds: bigint): void {
  try {
    addon().setModified(file, nanoseconds);
  } catch {
    // See above.
  }
}

export async function rollBack(file: string, out: FileHandle, { oldLength }: Seal): Promise<void> {
  for await (const { offset, old } of journalBlocks(file)) await writeAll(out, old, offset);
  await out.sync();
  await out.truncate(oldLength);
  await out.sync();
  await retireJournal(file);
}

export async function finish(file: string, out: FileHandle, seal: Seal): Promise<void> {
  await out.truncate(seal.newLength);
  trySetModified(file, BigInt(seal.modified));
  await out.sync();
  await retireJournal(file);
}

/** Gives the version of the saved file. */
export async function patchFile(file: string, patch: Patch, job: Job): Promise<string> {
  const { old, fresh } = patch;
  const out = await open(file, 'r+');
  try {
    const stats = await out.stat({ bigint: true });
    await checkWritable(file, stats);

    const mtimeNs = BigInt(Date.now()) * 1_000_000n;
    const seal: Seal = {
      kind: 'seal',
      oldLength: old.length,
      newLength: fresh.length,
      modified: String(mtimeNs),
    };
    await patch.beforeWrite(versionOf({ ...stats, size: BigInt(fresh.length), mtimeNs }));

    // The superblock is always journalled, since it shows most writes of another program.
    const { userBlockSize } = readSuperblock(file);
    const changed = changedRanges(fresh, old.length);
    const overwritten = within(
      [...changed, [userBlockSize, userBlockSize + SUPERBLOCK_SIZE]],
      0,
      Math.min(old.length, fresh.length),
    );
    await writeJournal(file, { old, fresh, ranges: overwritten, seal }, job);

    try {
      if (fresh.length > old.length) {
        await writeRanges(out, fresh, within(changed, old.length, fresh.length), {
          job,
          isBlank: true,
        });
        await out.truncate(fresh.length);
        await out.sync();
      }
      await writeRanges(out, fresh, overwritten, { job, isBlank: false });
      await out.sync();
    } catch (error) {
      await rollBack(file, out, seal).catch(() => {
        const cause = systemFault(error).message;
        throw new Fault(
          `${cause}, and the file is half written; H5Desk mends it when it next opens it`,
        );
      });
      trySetModified(file, stats.mtimeNs);
      patch.afterRollback();
      throw error;
    }

    // The save stands. What fails from here on is done again when the file is next opened.
    await finish(file, out, seal).catch(() => undefined);
    return versionOf(await out.stat({ bigint: true }));
  } finally {
    await out.close();
  }
}
