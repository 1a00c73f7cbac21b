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
import { access, copyFile, open, readdir, rename, rm, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isUrl } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import type { Snapshot } from '../hdf5/native/addon';
import { errorCode } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';
import { publish } from '../remote/objects';
import { statIfThere, versionOf } from './file-identity';
import { syncFolder } from './sync-folder';
import { changedRanges, writeRanges } from './write-ranges';

export interface Replacement {
  /** Learns the version of a new local file, and may still stop the save. */
  beforeRename?: (version: string) => Promise<void>;
  /** The mode of a file that is new. */
  mode?: number;
  /** The sibling starts as a reflink of the target. Where there are none, give up. */
  byReflink?: boolean;
}

/** The sibling cannot be made as it must be, and nothing has been changed. */
export class CannotReplace extends Fault {}

/** A hidden name beside `target`. A hash stands for its own, which may be as long as a name can be. */
export function siblingOf(target: string, suffix: string): string {
  const hash = createHash('sha256').update(basename(target)).digest('hex').slice(0, 12);
  return join(dirname(target), `.h5desk-${hash}${suffix}`);
}

/** What a killed save left. Should its writer be alive after all, its rename fails, and harms nothing. */
async function removeLeftovers(target: string): Promise<void> {
  const prefix = basename(siblingOf(target, '-'));
  const names = await readdir(dirname(target)).catch(() => []);
  for (const name of names.filter((entry) => entry.startsWith(prefix))) {
    await rm(join(dirname(target), name), { force: true }).catch(() => undefined);
  }
}

/** A rename would get round the file's own protection, and root gets round any. */
export async function checkWritable(target: string, stats: BigIntStats): Promise<void> {
  if (!stats.isFile())
    throw new Fault(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');

  const allowed = await access(target, constants.W_OK).then(
    () => true,
    () => false,
  );
  if (!allowed || (stats.mode & 0o222n) === 0n) {
    throw new Fault('the file is read-only; save it under another name', { code: 'readOnlyFile' });
  }
}

async function takeOwnerAndMode(sibling: FileHandle, original: BigIntStats): Promise<void> {
  const own = await sibling.stat({ bigint: true });
  if (own.uid !== original.uid || own.gid !== original.gid) {
    await sibling.chown(Number(original.uid), Number(original.gid)).catch(() => {
      throw new CannotReplace('saving would change the owner of the file; choose another name');
    });
  }
  if (own.mode !== original.mode) await sibling.chmod(Number(original.mode & 0o7777n));
}

async function reflink(target: string, path: string): Promise<FileHandle> {
  await copyFile(target, path, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE_FORCE).catch(
    () => {
      throw new CannotReplace('the file system has no reflinks');
    },
  );
  return open(path, 'r+');
}

/** Windows refuses while any handle has the target open. Save then patches the file in place. */
async function renameOver(path: string, target: string): Promise<void> {
  await rename(path, target).catch((error: unknown) => {
    const isHeld =
      process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '');
    throw isHeld
      ? new CannotReplace('Windows cannot replace a file that is open; choose another name')
      : error;
  });
}

/** Gives the version of the new file. */
export function replaceFile(
  target: string,
  content: Snapshot,
  job: Job,
  options: Replacement = {},
): Promise<string> {
  const fill = async (sibling: FileHandle): Promise<void> => {
    const { byReflink } = options;
    const ranges = byReflink ? changedRanges(content, (await sibling.stat()).size) : undefined;
    await writeRanges(sibling, content, ranges ?? [[0, content.length]], {
      job,
      isBlank: !byReflink,
    });
    await sibling.truncate(content.length);
  };
  return replaceByFilling(target, fill, job, options);
}

/** The same, for content that `fill` writes into the sibling. */
export async function replaceByFilling(
  target: string,
  fill: (sibling: FileHandle, path: string) => Promise<void>,
  job: Job,
  { beforeRename, mode = 0o666, byReflink = false }: Replacement = {},
): Promise<string> {
  if (isUrl(target)) return publish(target, fill, job, () => beforeRename?.(''));

  const original = statIfThere(target);
  if (original) await checkWritable(target, original);
  if (original && original.nlink > 1n) {
    throw new CannotReplace(
      'the file has several hard links, which this would part; choose another name',
    );
  }
  await removeLeftovers(target);

  const path = siblingOf(target, `-${randomBytes(6).toString('hex')}`);
  let version: string;
  try {
    const sibling = await (byReflink
      ? reflink(target, path)
      : open(path, 'wx', original ? 0o600 : mode));
    try {
      if (original) await takeOwnerAndMode(sibling, original);
      await fill(sibling, path);
      await sibling.sync();
      version = versionOf(await sibling.stat({ bigint: true }));
    } finally {
      await sibling.close();
    }

    job.signal?.throwIfAborted();
    await beforeRename?.(version);
    await renameOver(path, target);
  } catch (error) {
    await rm(path, { force: true }).catch(() => undefined);
    throw error;
  }

  // The file is the new one by now. Should the rename not last, it is wholly the old one.
  await syncFolder(dirname(target)).catch(() => undefined);
  return version;
}
