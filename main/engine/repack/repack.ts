import { Fault } from '../../../protocol/fault';
import type { RepackReport } from '../../../protocol/repack';
import type { Document } from '../document/document';
import { writeOutput } from '../document/output';
import { lockOther } from '../document/save';
import { realTarget, sizeAt } from '../document/target';
import type { Content } from '../hdf5/content';
import { userBlockOf } from '../hdf5/outline';
import { systemFault } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';
import { checkOtherPlaces } from './other-places';
import { planRepack } from './plan';
import type { RepackRequest } from './request';
import { requireRoom } from './room';
import { verify } from './verify';
import { PlanWriter } from './write';

async function repack(
  content: Content,
  target: string,
  request: RepackRequest,
  beforeRename: (version: string) => Promise<void>,
  job: Job,
): Promise<RepackReport> {
  content.requireOneFile('repacked');
  const top = await content.object(request.from ?? '/');
  const plan = await planRepack(top, request, job);
  const { source, items, warnings } = plan;
  await checkOtherPlaces(plan, target);
  await requireRoom(plan, target, request.adds ? await sizeAt(target) : 0, job);

  const { file, path } = top.place;
  const check = async (written: Content): Promise<void> => {
    await verify(plan, written, job);
    if (!request.adds && (await userBlockOf(content, file)) !== (await userBlockOf(written)))
      throw new Fault('the user block would differ from the source');
  };
  await writeOutput(
    target,
    {
      like: request.adds ? undefined : { source, group: items[0]?.to === '/' ? path : '/' },
      fill: (transaction) => new PlanWriter(transaction, plan, request).write(),
      check: request.verifies ? check : undefined,
      beforeRename,
    },
    job,
  );

  const count = (kind: string): number =>
    items.filter((item) => (item.kind === 'link' ? item : item.object).kind === kind).length;
  return {
    sizeBefore: source.snapshot.length,
    sizeAfter: await sizeAt(target),
    groups: count('group'),
    datasets: count('dataset'),
    links: count('link'),
    isVerified: request.verifies,
    warnings,
  };
}

function failing(what: string): (error: unknown) => never {
  return (error) => {
    throw systemFault(error, 'write').at(what);
  };
}

/** Saves the document through a repack. */
export async function compact(
  document: Document,
  request: RepackRequest,
  job: Job,
): Promise<RepackReport> {
  let report: RepackReport | undefined;
  await document
    .compact(async (content, beforeRename) => {
      report = await repack(content, content.file, request, beforeRename, job);
    })
    .catch(failing(`Cannot repack ${document.state.file}`));
  return report as RepackReport;
}

/** Writes what the document shows to another file. */
export async function repackTo(
  document: Document,
  file: string,
  request: RepackRequest,
  job: Job,
): Promise<RepackReport> {
  const { content, confirm, release } = document.hold();
  const write = async (): Promise<RepackReport> => {
    const target = realTarget(file);
    const unlock = request.adds ? undefined : lockOther(target);
    return repack(content, target, request, () => Promise.resolve().then(confirm), job).finally(
      unlock,
    );
  };
  return write()
    .finally(release)
    .catch(failing(`Cannot repack to ${file}`));
}
