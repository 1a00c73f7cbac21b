import { systemFault } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';
import { downloadInto } from '../remote/objects';
import { replaceByFilling } from './replace-file';
import { lockOther } from './save';
import { realTarget } from './target';

/** The file appears once it is whole. */
export async function download(url: string, file: string, job: Job): Promise<void> {
  try {
    const target = realTarget(file);
    const unlock = lockOther(target);
    await replaceByFilling(target, (_, path) => downloadInto(url, path, job), job).finally(unlock);
  } catch (error) {
    throw systemFault(error, 'write').at(`Cannot download ${url}`);
  }
}
