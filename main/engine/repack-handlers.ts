import type { Difference } from '../../protocol/compare';
import { compare } from './compare/compare';
import { reads, type Handlers } from './handler';
import type { Content } from './hdf5/content';
import { compact, repackTo } from './repack/repack';
import { tryCodecs } from './repack/trials';
import { diskUsage, pruned } from './repack/usage';

const MAX_DIFFERENCES = 2000;
const MAX_CELLS = 200;

export const repackHandlers: Handlers<
  'diskUsage' | 'tryCodecs' | 'compact' | 'repackTo' | 'compare'
> = {
  diskUsage: reads(async (content, _, job) => {
    const { usage } = await diskUsage(content, job);
    return { ...usage, root: pruned(usage.root) };
  }),
  tryCodecs: reads(async (content, _, job) => {
    const { usage, stored } = await diskUsage(content, job);
    return {
      usage: { ...usage, root: pruned(usage.root) },
      trials: await tryCodecs(usage, stored, job),
    };
  }),

  async compact({ document: id, options }, job, workspace) {
    const report = compact(workspace.get(id), options, job);
    await workspace.change(id, () => report.then(() => undefined));
    return report;
  },
  repackTo({ document, file, options }, job, workspace) {
    workspace.refuseIfOpen(file);
    return repackTo(workspace.get(document), file, options, job);
  },

  async compare({ other: b, tolerance, ...a }, job, workspace) {
    const first = workspace.get(a.document);
    const [ours, theirs] = [first.hold(), workspace.get(b.document).hold()];

    const against = async (content: Content) => {
      const objects = [await content.object(a.path), await theirs.content.object(b.path)] as const;
      const [real, storage]: [Difference[], Difference[]] = [[], []];
      let complete = true;
      for await (const found of compare(...objects, { tolerance, maxCells: MAX_CELLS }, job)) {
        const list = found.isStorage ? storage : real;
        if (list.length < MAX_DIFFERENCES) list.push(found);
        else complete = false;
        if (!complete && real.length === MAX_DIFFERENCES) break;
      }

      ours.confirm();
      theirs.confirm();
      return { differences: [...real, ...storage], complete };
    };
    return (a.saved ? first.readingSaved(against) : against(ours.content)).finally(() => {
      ours.release();
      theirs.release();
    });
  },
};
