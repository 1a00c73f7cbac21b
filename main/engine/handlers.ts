import type { Method } from '../../protocol/requests';
import { readBlock } from './browse/block';
import { describeObject, readAttributes } from './browse/describe';
import { listGroup, locate } from './browse/entry';
import { find } from './browse/find';
import { summarize } from './browse/summarize';
import { createFile } from './document/new-file';
import { cellCommand } from './edits/cells/cell-command';
import { parseScript, readScript, runScript, writeScript } from './edits/script';
import { changes, reads, readsView, type Handlers } from './handler';
import { plotHandlers } from './plot-handlers';
import { queryHandlers } from './query-handlers';
import { rowsShown } from './query/queries';
import { remoteHandlers } from './remote-handlers';
import { repackHandlers } from './repack-handlers';
import { createSample } from './sample/sample';
import { transferHandlers } from './transfer-handlers';

export const handlers: Handlers<Method> = {
  listGroup: reads(listGroup),
  locate: reads(locate),
  describe: reads((content, { path }) => describeObject(content, path)),
  readAttributes: reads(async (content, { path }) => readAttributes(await content.object(path))),
  describeTable: readsView((shown) => rowsShown(shown).description),
  readBlock: readsView((shown, params, { moment }) => readBlock(shown, params, moment.unsaved)),
  summarize: readsView((shown, params, { job }) => summarize(shown, params, job)),
  find: reads((content, { query }, job) => find(content, query, job)),
  ...queryHandlers,
  ...plotHandlers,
  ...remoteHandlers,
  ...repackHandlers,
  ...transferHandlers,

  edit: changes(async (document, { edit, result }, job, workspace) => {
    if (edit.op === 'import') workspace.requireOffered(edit.sources);
    if (edit.op === 'copy' && edit.fromFile !== undefined) {
      return workspace
        .holding(edit.fromFile)
        .reading((content) => document.apply(edit, job, { content }));
    }
    const rows = result === undefined ? undefined : workspace.queries.result(result);
    return document.apply(edit, job, { rows });
  }),
  setCell: changes((document, params, job, { queries }) =>
    document.apply(
      async (moment) => cellCommand(await queries.open(moment, params.view), params),
      job,
    ),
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
  createSample: ({ file }, job) => createSample(file, job).then(() => null),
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
