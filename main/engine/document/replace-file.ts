/**
 * Save by replacement. Until step 4 the target is untouched, and step 4 is atomic.
 *
 * 1. Write the content to a new sibling, with the target's owner and mode.
 * 2. Sync the sibling.
 * 3. Let the caller check once more that the target has not changed.
 * 4. Rename the sibling over the target.
 * 5. Sync the folder.
 */

import { createHash, randomBytes } from 'node:crypto';
import { constants, type BigIntStats } from 'node:fs';
import { access, open, readdir, rename, rm, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

import { Fault } from '../../../protocol/fault';
import { native, type Snapshot } from '../hdf5/native/addon';
import type { Job } from '../jobs/job';
import { statIfThere, versionOf } from './file-identity';
import { syncFolder } from './sync-folder';

const BLOCK_SIZE = 1 << 20;
const ZEROS = Buffer.alloc(BLOCK_SIZE);

/** A hash stands for the target's name, which may already be as long as a name can be. */
function siblingPrefix(target: string): string {
  return `.h5desk-${createHash('sha256').update(basename(target)).digest('hex').slice(0, 12)}-`;
}

/** What a killed save left. Should its writer be alive after all, its rename fails, and harms nothing. */
async function removeLeftovers(target: string): Promise<void> {
  const prefix = siblingPrefix(target);
  const names = await readdir(dirname(target)).catch(() => []);
  for (const name of names.filter((entry) => entry.startsWith(prefix))) {
    await rm(join(dirname(target), name), { force: true }).catch(() => undefined);
  }
}

/** A rename would get round the file's own protection, so that is checked here. */
async function checkWritable(target: string, stats: BigIntStats): Promise<void> {
  if (!stats.isFile())
    throw new Fault(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');

  const allowed = await access(target, constants.W_OK).then(
    () => true,
    () => false,
  );
  if (!allowed || (stats.mode & 0o222n) === 0n) {
    throw new Fault('the file is read-only; save it under another name', { code: 'readOnlyFile' });
  }
  if (stats.nlink > 1n) {
    const message =
      'the file has several hard links, which saving would part; save it under another name';
    throw new Fault(message, { code: 'readOnlyFile' });
  }
}

async function takeOwnerAndMode(sibling: FileHandle, original: BigIntStats): Promise<void> {
  const own = await sibling.stat({ bigint: true });
  if (own.uid !== original.uid || own.gid !== original.gid) {
    await sibling.chown(Number(original.uid), Number(original.gid)).catch(() => {
      const message = 'saving would change the owner of the file; save it under another name';
      throw new Fault(message, { code: 'readOnlyFile' });
    });
  }
  if (own.mode !== original.mode) await sibling.chmod(Number(original.mode & 0o7777n));
}

async function writeContent(out: FileHandle, content: Snapshot, job: Job): Promise<void> {
  const buffer = Buffer.alloc(BLOCK_SIZE);
  const total = content.length;

  for (let offset = 0; offset < total; offset += BLOCK_SIZE) {
    await job.pause(() => ({ done: offset, total, unit: 'bytes' }));
    const block = buffer.subarray(0, Math.min(BLOCK_SIZE, total - offset));
    native(() => content.read(offset, block));

    // Skipping zeros keeps a sparse file sparse.
    if (block.equals(ZEROS)) continue;
    for (let done = 0; done < block.length;) {
      done += (await out.write(block, done, block.length - done, offset + done)).bytesWritten;
    }
  }
  await out.truncate(total);
}

/** Gives the version of the new file, which `beforeRename` learns first. */
export async function replaceFile(
  target: string,
  content: Snapshot,
  job: Job,
  beforeRename: (version: string) => Promise<void>,
): Promise<string> {
  const original = statIfThere(target);
  if (original) await checkWritable(target, original);
  await removeLeftovers(target);

  const path = join(dirname(target), `${siblingPrefix(target)}${randomBytes(6).toString('hex')}`);
  const sibling = await open(path, 'wx', original ? 0o600 : 0o666);
  let version: string;
  try {
    try {
      if (original) await takeOwnerAndMode(sibling, original);
      await writeContent(sibling, content, job);
      await sibling.sync();
      version = versionOf(await sibling.stat({ bigint: true }));
    } finally {
      await sibling.close();
    }

    job.signal?.throwIfAborted();
    await beforeRename(version);
    await rename(path, target);
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  }

  await syncFolder(dirname(target));
  return version;
}
