import type { Method, Params, Reply } from '../../protocol/requests';
import { readBlock } from './browse/block';
import { describeObject, readAttributes } from './browse/describe';
import { listGroup, locate } from './browse/entry';
import { find } from './browse/find';
import { summarize } from './browse/summarize';
import type { Document } from './document/document';
import type { Step } from './document/history';
import { createFile } from './document/new-file';
import { cellCommand } from './edits/cells/cell-command';
import { parseScript, readScript, runScript, writeScript } from './edits/script';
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
  change: (document: Document, params: P, job: Job, workspace: Workspace) => Promise<void>,
): Handler<P, Reply<'edit'>> {
  return (params, job, workspace) =>
    workspace.change(params.document, (document) => change(document, params, job, workspace));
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

  edit: changes((document, { edit }, job, workspace) => {
    if (edit.op !== 'copy' || edit.fromFile === undefined) return document.apply(edit, job);
    return workspace.holding(edit.fromFile).reading((lender) => document.apply(edit, job, lender));
  }),
  setCell: changes((document, params, job) =>
    document.apply((content) => cellCommand(content, params), job),
  ),
  undo: changes((document) => document.undo()),
  redo: changes((document) => document.redo()),
  goToStep: changes((document, { position }) => document.goTo(position)),
  revert: changes((document) => document.revert()),
  previewSave: ({ document }, _, workspace) =>
    Promise.resolve(workspace.get(document).previewSave()),
  save: changes((document, { backup }, job) => document.save(job, backup)),
  reload: changes((document, params, job) => document.reload(params, job)),
  allowOutsideStorage: changes((document) => document.allowOutsideStorage()),

  open: (params, _, workspace) => workspace.open(params),
  async create({ file }, _, workspace) {
    workspace.refuseIfOpen(file);
    await createFile(file);
    return null;
  },
  async exportScript({ document, file }, _, workspace) {
    workspace.refuseIfOpen(file);
    await writeScript(file, workspace.get(document).edits);
    return null;
  },
  runScript: changes(async (document, { file }, job) => {
    const lines = parseScript(await readScript(file));
    await document.allOrNone(() => runScript(document, lines, job));
  }),
  saveAs: ({ document: id, file }, job, workspace) =>
    workspace.change(id, (document) => {
      workspace.refuseIfOpen(file, id);
      return document.saveAs(file, job);
    }),
  close: ({ document }, _, workspace) => workspace.close(document).then(() => null),
};
