import { statfs } from 'node:fs/promises';
import { dirname } from 'node:path';

import { Fault } from '../../../protocol/fault';
import { bytesText } from '../../../protocol/quantities';
import { elementCount } from '../hdf5/data-type';
import type { Job } from '../jobs/job';
import type { Plan } from './plan';
import { sampleOf, tryOn } from './trials';

/** About what the plan will write, without the metadata and the values of variable length. */
async function expectedSize({ source, objects }: Plan, job: Job): Promise<number> {
  let size = 0;
  for (const { object, rows, differences } of objects.values()) {
    if (object.kind !== 'dataset' || object.storage.externalFiles.length > 0) continue;

    const share = rows ? rows.count / Math.max(1, object.shape?.[rows.axis] ?? 1) : 1;
    const sample = differences.filters ? await sampleOf([object], job) : [];
    const trial =
      sample.length > 0 ? await tryOn(sample, differences.filters ?? [], job) : undefined;
    size += share * (trial?.size ?? (await source.storedSize(object.place.path)).bytes);
    await job.pause();
  }
  return size;
}

/** `kept` is what the new file starts with. Only a close call is worth the time of an estimate. */
export async function requireRoom(
  plan: Plan,
  target: string,
  kept: number,
  job: Job,
): Promise<void> {
  const stats = await statfs(dirname(target)).catch(() => undefined);
  if (!stats?.blocks) return;

  const free = stats.bavail * stats.bsize;
  let most = kept + plan.source.snapshot.length;
  for (const { object, differences } of plan.objects.values())
    if (object.kind === 'dataset' && differences.filters)
      most += elementCount(object.shape) * object.type.size;

  const needed = most < free ? 0 : kept + (await expectedSize(plan, job));
  if (needed > free)
    throw new Fault(
      `the new file needs about ${bytesText(needed)}, and its disk has only ${bytesText(free)} free`,
    );
}
