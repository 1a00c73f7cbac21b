import { extname } from 'node:path';

import { isUrl } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import type { Content } from '../hdf5/content';
import { addon, native, type Snapshot } from '../hdf5/native/addon';
import type { Job } from '../jobs/job';
import { statIfThere } from './file-identity';
import type { HistoryState } from './history';
import { patchFile } from './patch-file';
import { CannotReplace, replaceFile } from './replace-file';
import type { WorkingCopy } from './working-copy';

/** A file up to this size is copied about as quickly as it is patched. */
const SMALL_FILE = 16 * 2 ** 20;

export interface Saved {
  version: string;
  /** The History, as it stands over the new file. */
  state: HistoryState;
  backup: string | undefined;
}

/** Takes the exclusive lock on a file that is about to be replaced. Gives what ends that. */
export function lockOther(target: string): () => void {
  if (!statIfThere(target)?.isFile()) return () => undefined;

  const other = native(() => new (addon().Disk)(target));
  const isFree = other.lock('exclusive');
  // On Windows the lock's own handle would stop the rename, as any other program's does.
  if (isFree && process.platform !== 'win32') return () => other.close();
  other.close();
  if (isFree) return () => undefined;
  throw new Fault('another program has the file open and locked; close it there, and try again');
}

function lockOwn({ opened }: WorkingCopy): () => void {
  const relock = (): void => {
    try {
      opened.lock('shared');
    } catch {
      // A writer got in first. The next save finds its lock or its changes.
    }
  };

  try {
    opened.lock('exclusive');
  } catch (error) {
    relock();
    throw error;
  }
  return relock;
}

/** Under a name that is free, so that no earlier backup is lost. */
async function backUp(file: string, content: Snapshot, job: Job): Promise<string> {
  if (isUrl(file))
    throw new Fault('no backup is made of a remote file; its store can keep versions');
  const stem = file.slice(0, file.length - extname(file).length);
  for (let number = 1; ; number++) {
    const backup = `${stem}.backup${number > 1 ? `-${number}` : ''}${extname(file)}`;
    if (statIfThere(backup)) continue;

    await replaceFile(backup, content, job, {
      mode: Number(statIfThere(file)?.mode ?? 0o600n) & 0o777,
    });
    return backup;
  }
}

/** Checks that the file is as it was. Gives the same check for just before it becomes `version`. */
function guard(copy: WorkingCopy, isOwn: boolean): (version: string) => Promise<void> {
  const checkUnchanged = (): void => {
    const { status } = copy;
    if (status === 'overwritten' || (status === 'replaced' && isOwn)) throw copy.changedFault();
  };

  checkUnchanged();
  return async (version) => {
    if (isOwn) await copy.opened.check?.();
    await copy.log?.noteSaving(version);
    checkUnchanged();
  };
}

/** Writes the present content, laid out anew, in place of the file. It calls `beforeRename` last. */
export type Rewrite = (
  content: Content,
  beforeRename: (version: string) => Promise<void>,
) => Promise<void>;

export async function saveRewritten(copy: WorkingCopy, rewrite: Rewrite): Promise<void> {
  copy.changeable();
  if (copy.restriction) throw new Fault(copy.restriction.message);

  const announce = guard(copy, true);
  const unlock = lockOwn(copy);
  await copy
    .reading(({ content }) => rewrite(content, announce))
    .finally(() => {
      unlock();
      if (copy.unsaved.length === 0) copy.opened.lock('none');
    });
}

/** Writes the present content to `target`, all or nothing. */
export async function saveCopy(
  copy: WorkingCopy,
  target: string,
  job: Job,
  wantsBackup = false,
): Promise<Saved> {
  const history = copy.changeable();
  const { identity, file } = copy.opened;
  const isOwn = target === file;

  const announce = guard(copy, isOwn);
  const state = native(() => history.afterSave());
  const [old, fresh] = [history.disk, history.snapshot];

  const patch = (error: unknown): Promise<string> => {
    if (!isOwn || !(error instanceof CannotReplace)) throw error;
    const beforeWrite = (version: string): Promise<void> =>
      announce(version).then(() => identity.expectWrites());
    return patchFile(
      file,
      { old, fresh, beforeWrite, afterRollback: () => identity.accept() },
      job,
    ).catch((failure: unknown) => {
      identity.expectWrites(false);
      throw failure;
    });
  };

  const unlock = isOwn ? lockOwn(copy) : lockOther(target);
  try {
    const backup = wantsBackup ? await backUp(file, old, job) : undefined;
    const byReflink = isOwn && !isUrl(file) && Math.min(old.length, fresh.length) > SMALL_FILE;
    const version = await replaceFile(target, fresh, job, {
      beforeRename: announce,
      byReflink,
    }).catch(patch);
    return { version, state, backup };
  } finally {
    unlock();
  }
}
