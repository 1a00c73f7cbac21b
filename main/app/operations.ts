import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';

import { app, clipboard, nativeTheme, shell } from 'electron';

import { isUrl } from '../../protocol/address';
import { Fault } from '../../protocol/fault';
import {
  cancelJob,
  chooseFiles,
  exportScript,
  newFile,
  repackTo,
  runScript,
  saveAs,
} from './file-dialogs';
import type { Handlers } from './handler';
import { saveValues, takePicture } from './plot-files';
import { remoteHandlers } from './remote-operations';
import { mayBeThere } from './targets';
import { chooseSources, exportTo, isForImport } from './transfer-dialogs';

const NETWORK_PATH = /^[\\/]{2}/;

export const handlers: Handlers = {
  ...remoteHandlers,

  start({ desktop, window }) {
    window.pageStarted();
    const { state } = desktop;
    return {
      settings: state.settings(),
      recent: state.recentFiles(),
      bookmarks: state.bookmarks(),
    };
  },

  newWindow: ({ desktop }) => void desktop.createWindow(),
  closeWindow: ({ window }) => window.discardAndClose(),
  keepWindow: ({ desktop }) => desktop.cancelQuit(),

  newFile: ({ desktop, window }, params) => newFile(desktop, window, params?.beside),
  chooseFiles: ({ desktop, window }) => chooseFiles(desktop, window),

  async openDropped({ desktop, window }, dropped) {
    const targets = dropped.filter((file) => !isForImport(file)).map((file) => ({ file }));
    await desktop.open(targets, window);

    const files = dropped.filter(isForImport);
    if (files.length === 0) return;
    await window.engine.request('offerFiles', { files });
    window.send({ kind: 'import', files });
  },

  openRecent({ desktop, window }, { file }) {
    if (!desktop.state.recentFiles().includes(file)) throw new Fault(`${file} is no recent file`);
    return desktop.open([{ file }], window);
  },

  openLinked({ desktop, window }, { document, file, path }) {
    if (NETWORK_PATH.test(file)) {
      throw new Fault(`${file} is a network address. To go there, open it with File > Open.`);
    }
    const holder = window.engine.document(document).file;
    if (isUrl(holder) || isUrl(file))
      throw new Fault(
        'Links to or from remote files are not followed. To go there, use File > Open URL.',
      );
    const folder = dirname(holder);
    return desktop.open([{ file: resolve(folder, file), path }], window);
  },

  async openSample({ desktop, window }) {
    const file = join(app.getPath('userData'), 'sample.h5');
    await window.engine.request('createSample', { file });
    await desktop.open([{ file, path: '/weather' }], window);
  },

  setBookmark({ desktop, window }, { document, path, isOn }) {
    desktop.setBookmark({ file: window.engine.document(document).file, path }, isOn);
  },

  openBookmark({ desktop, window }, bookmark) {
    if (!desktop.state.bookmarks().some((one) => isDeepStrictEqual(one, bookmark)))
      throw new Fault('There is no such bookmark');
    if (mayBeThere(bookmark.file)) return desktop.open([bookmark], window);

    desktop.setBookmark(bookmark, false);
    throw new Fault(`${bookmark.file} is gone, so its bookmark was removed`);
  },

  takePicture: ({ desktop, window }, params) => takePicture(desktop, window, params),
  saveValues: ({ desktop, window }, params) => saveValues(desktop, window, params),
  clearRecent: ({ desktop }) => desktop.clearRecent(),
  saveAs: ({ desktop, window }, params) => saveAs(desktop, window, params),
  exportScript: ({ desktop, window }, { document }) => exportScript(desktop, window, document),
  runScript: ({ window }, { document }) => runScript(window, document),
  repackTo: ({ desktop, window }, params) => repackTo(desktop, window, params),
  exportTo: ({ desktop, window }, params) => exportTo(desktop, window, params),
  chooseSources: ({ desktop, window }) => chooseSources(desktop, window),
  cancelJob: (_, { document }) => cancelJob(document),
  closeDocument: ({ window }, { document }) => window.engine.close(document),
  noteUse: ({ window }, { document }) => window.engine.noteUse(document),

  showInFolder({ window }, { document }) {
    shell.showItemInFolder(window.engine.document(document).file);
  },

  rememberPlaces({ desktop, window }, places) {
    if (window.closing) return;

    const targets = places.flatMap(({ document, ...place }) => {
      const file = window.engine.documents.get(document)?.file;
      return file === undefined ? [] : [{ file, ...place }];
    });
    window.places = targets;
    desktop.rememberWindows();
  },

  changeSettings({ desktop, window }, changes) {
    desktop.state.changeSettings(changes);
    const { theme, colourMap, reopensFiles } = changes;
    const shared = Object.entries({ theme, colourMap, reopensFiles }).filter(
      ([, value]) => value !== undefined,
    );
    if (shared.length > 0)
      desktop.tellAll({ kind: 'settings', changes: Object.fromEntries(shared) }, window);
    if (changes.theme) nativeTheme.themeSource = changes.theme;
  },

  setMenuState({ desktop, window }, state) {
    window.menuState = state;
    desktop.updateMenu();
  },

  listQueries: ({ desktop }) => desktop.state.queries(),
  noteQuery: ({ desktop }, sql) => desktop.state.noteQuery(sql),
  clearQueryHistory: ({ desktop }) => desktop.state.clearQueryHistory(),
  nameQuery: ({ desktop }, { name, sql }) => desktop.state.nameQuery(name, sql),
  forgetQuery: ({ desktop }, { name }) => desktop.state.forgetQuery(name),

  copyText: (_, text) => clipboard.writeText(text),
  readClipboard: () => clipboard.readText(),
};
