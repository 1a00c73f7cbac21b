import { addon, type Snapshot } from '../hdf5/native/addon';
import { Writer } from '../hdf5/native/writer';
import { systemFault } from '../hdf5/system-fault';
import { Job } from '../jobs/job';
import { replaceFile } from './replace-file';
import { lockOther } from './save';
import { realTarget } from './target';

export function emptyFile(): Snapshot {
  const nothing = addon().emptySnapshot();
  return nothing.with(new Writer(nothing, 'create').commit());
}

/** Writes an HDF5 file that holds nothing, in place of any file that is there. */
export async function createFile(path: string): Promise<void> {
  try {
    const content = emptyFile();
    const target = realTarget(path);
    const unlock = lockOther(target);
    await replaceFile(target, content, new Job()).finally(unlock);
  } catch (error) {
    throw systemFault(error, 'write').at(`Cannot create ${path}`);
  }
}
