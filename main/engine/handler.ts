import type { Method, Params, Reply } from '../../protocol/requests';
import type { View } from '../../protocol/view';
import type { Document } from './document/document';
import type { Moment } from './document/working-copy';
import type { Content } from './hdf5/content';
import type { Job } from './jobs/job';
import type { Queries, Shown } from './query/queries';
import type { Workspace } from './workspace';

type Handler<P, R> = (params: P, job: Job, workspace: Workspace) => Promise<R>;

export type Handlers<Some extends Method> = { [M in Some]: Handler<Params<M>, Reply<M>> };

export function reads<P extends { document: string }, R>(
  read: (content: Content, params: P, job: Job) => Promise<R>,
): Handler<P, R> {
  return (params, job, workspace) =>
    workspace.get(params.document).reading((content) => read(content, params, job));
}

export function readsView<P extends { document: string; view: View }, R>(
  read: (
    shown: Shown,
    params: P,
    context: { job: Job; moment: Moment; queries: Queries },
  ) => R | Promise<R>,
): Handler<P, R> {
  return (params, job, workspace) =>
    workspace.get(params.document).reading(async (_, moment) => {
      const { queries } = workspace;
      return read(await queries.open(moment, params.view), params, { job, moment, queries });
    });
}

export function changes<P extends { document: string }>(
  change: (document: Document, params: P, job: Job, workspace: Workspace) => Promise<void>,
): Handler<P, Reply<'edit'>> {
  return (params, job, workspace) =>
    workspace.change(params.document, (document) => change(document, params, job, workspace));
}
