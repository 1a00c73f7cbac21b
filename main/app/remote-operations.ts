/** What the page may ask about data that is elsewhere. It may name addresses, but no paths. */

import { join, sep } from 'node:path';

import { app } from 'electron';

import { nameIn, parseAddress, patternFor, scopeOf } from '../../protocol/address';
import { DOWNLOAD, type remoteOperations } from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';
import { asJob, chooseTarget, filters, folderFor, pickFiles } from './file-dialogs';
import type { Caller, Handlers } from './handler';

function keepSecrets({ desktop: { state, vault } }: Caller): boolean {
  return vault.keep(state.locations().flatMap(({ url }) => [url, scopeOf(parseAddress(url))]));
}

export const remoteHandlers: Pick<Handlers, keyof typeof remoteOperations> = {
  async admitUrl({ desktop, window }, { text, options, user, password }) {
    const url = await desktop.admit(window, text, options);
    if (user) desktop.vault.add([{ scope: scopeOf(parseAddress(url)), user, password }]);
    return url;
  },

  async openUrls({ desktop, window }, urls) {
    const [only = '', another] = urls;
    await desktop.openOrFail({ file: another === undefined ? only : patternFor(urls) }, window);
  },

  async listPlace({ desktop, window }, { url, next }) {
    return window.engine.request('listPlace', { url: await desktop.admit(window, url), next });
  },

  async download({ desktop, window }, { url }) {
    const defaultPath = join(app.getPath('downloads'), nameIn(url));
    const file = await chooseTarget(desktop, window, { title: 'Download', defaultPath, filters });
    if (file === undefined) return;

    const params = { url: await desktop.admit(window, url), file };
    await asJob(window, DOWNLOAD, (options) => window.engine.request('download', params, options));
    await desktop.open([{ file }], window);
  },

  listLocations: ({ desktop }) => desktop.state.locations(),

  async setLocation(caller, { name, url }) {
    const { desktop, window } = caller;
    desktop.state.setLocation(name, url === null ? null : await desktop.admit(window, url));
    return keepSecrets(caller);
  },

  manageCache: ({ window }, changes) => window.engine.request('manageCache', changes),

  async chooseMany({ desktop, window }) {
    const files = await pickFiles(desktop, window);
    if (files.length === 1) throw new Fault('Choose two or more files, to open them as one');
    if (files.length > 0)
      await desktop.open(
        [{ file: patternFor(files.map((file) => file.replaceAll(sep, '/'))) }],
        window,
      );
  },

  async makeMaster({ desktop, window }, { document, virtual }) {
    const defaultPath = join(folderFor(window.engine.document(document).file), 'master.h5');
    const file = await chooseTarget(desktop, window, {
      title: 'Master File',
      defaultPath,
      filters,
    });
    if (file === undefined) return;

    await asJob(window, document, (options) =>
      window.engine.request('makeMaster', { document, file, virtual }, options),
    );
    await desktop.open([{ file, path: virtual }], window);
  },
};
