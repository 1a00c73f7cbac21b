import type { Method, Params, Reply } from '../../protocol/requests';
import { readBlock } from './browse/block';
import { describeObject, readAttributes } from './browse/describe';
import { listGroup, locate } from './browse/entry';
import { find } from './browse/find';
import { summarize } from './browse/summarize';
import type { Document } from './document/document';
import type { Step } from './document/history';
import { cellCommand } from './edits/cell-command';
import type { Content } from './hdf5/content';
import type { Job } from './jobs/job';
import { openTable } from './tables/open-table';
import type { Workspace } from './workspace';

type Handler<P, R> = (params: P, job: Job, workspace: Workspace) => Promise<R>;

function reads<P extends { document: string }, R>(
  read: (content: Content, params: P, job: Job, unsaved: Step[]) => Promise<R>,
): Handler<P, R> {
  return (params, job, workspace) =>
    workspace
      .get(params.document)
      .reading((content, unsaved) => read(content, params, job, unsaved));
}

function changes<P extends { document: string }>(
  change: (document: Document, params: P, job: Job) => Promise<void>,
): Handler<P, Reply<'edit'>> {
  return (params, job, workspace) =>
    workspace.change(params.document, (document) => change(document, params, job));
}

export const handlers: { [M in Method]: Handler<Params<M>, Reply<M>> } = {
  listGroup: reads(listGroup),
  locate: reads(locate),
  describe: reads((content, { path }) => describeObject(content, path)),
  readAttributes: reads(async (content, { path }) => readAttributes(await content.object(path))),
  describeTable: reads(async (content, { view }) => (await openTable(content, view)).description),
  readBlock: reads((content, params, _, unsaved) => readBlock(content, params, unsaved)),
  summarize: reads(summarize),
  find: reads((content, { query }, job) => find(content, query, job)),

  edit: changes((document, { edit }) => document.apply(edit)),
  setCell: changes((document, params) => document.apply((content) => cellCommand(content, params))),
  undo: changes((document) => document.undo()),
  redo: changes((document) => document.redo()),
  goToStep: changes((document, { position }) => document.goTo(position)),
  revert: changes((document) => document.revert()),
  save: changes((document, _, job) => document.save(job)),
  reload: changes((document, params) => document.reload(params)),
  allowOutsideStorage: changes((document) => document.allowOutsideStorage()),

  open: ({ document, file, safeMode }, _, workspace) => workspace.open(document, file, safeMode),
  saveAs: ({ document: id, file }, job, workspace) =>
    workspace.change(id, (document) => {
      workspace.refuseIfOpen(file, id);
      return document.saveAs(file, job);
    }),
  close: ({ document }, _, workspace) => workspace.close(document).then(() => null),
};
