import type { remoteRequests } from '../../protocol/remote';
import { download } from './document/download';
import type { Handlers } from './handler';
import { makeMaster } from './master/master';
import { grant } from './remote/access';
import { manageCache } from './remote/cache';
import { listPlace, statObject } from './remote/objects';

export const remoteHandlers: Handlers<keyof typeof remoteRequests> = {
  grant({ secrets }) {
    grant(secrets);
    return Promise.resolve(null);
  },
  listPlace: ({ url, next }) => listPlace(url, next),
  sizeAt: async ({ url }) => (await statObject(url))?.size ?? null,
  manageCache: (changes) => manageCache(changes),

  async download({ url, file }, job, workspace) {
    workspace.refuseIfOpen(file);
    await download(url, file, job);
    return null;
  },
  async makeMaster({ document, file, virtual }, job, workspace) {
    workspace.refuseIfOpen(file);
    await workspace.get(document).reading((content) => makeMaster(content, file, virtual, job));
    return null;
  },
};
