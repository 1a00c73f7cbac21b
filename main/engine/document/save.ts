import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

import { Fault } from '../../../protocol/fault';
import { addon, native } from '../hdf5/native/addon';
import type { Job } from '../jobs/job';
import { statIfThere } from './file-identity';
import type { HistoryState } from './history';
import { replaceFile } from './replace-file';
import type { WorkingCopy } from './working-copy';

export interface Saved {
  version: string;
  /** The History, as it stands over the new file. */
  state: HistoryState;
}

/** The file that a path names, through any symbolic links, whether or not it exists yet. */
export function realTarget(path: string): string {
  const full = resolve(path);
  return statIfThere(full) ? realpathSync(full) : join(realpathSync(dirname(full)), basename(full));
}

/** Takes the exclusive lock on the file about to be replaced. Gives what ends that. */
function lockTarget(copy: WorkingCopy, target: string): () => void {
  if (target === copy.opened.file) {
    const relock = (): void => {
      try {
        copy.opened.lock('shared');
      } catch {
        // A writer got in first. The next save finds its lock or its changes.
      }
    };
    try {
      copy.opened.lock('exclusive');
    } catch (error) {
      relock();
      throw error;
    }
    return relock;
  }

  if (!statIfThere(target)?.isFile()) return () => undefined;
  const other = native(() => new (addon().Disk)(target));
  if (other.lock('exclusive')) return () => other.close();

  other.close();
  throw new Fault('another program has the file open and locked; close it there, and try again');
}

/** Writes the present content to `target`, all or nothing. */
export async function saveCopy(copy: WorkingCopy, target: string, job: Job): Promise<Saved> {
  const history = copy.editable();
  const isOwn = target === copy.opened.file;

  const checkUnchanged = (): void => {
    const { status } = copy;
    if (status === 'overwritten' || (status === 'replaced' && isOwn)) throw copy.changedFault();
  };

  checkUnchanged();
  const state = native(() => history.afterSave());
  const unlock = lockTarget(copy, target);
  try {
    const version = await replaceFile(target, history.snapshot, job, async (written) => {
      await copy.log?.noteSaving(written);
      checkUnchanged();
    });
    return { version, state };
  } finally {
    unlock();
  }
}
