import { contextBridge, ipcRenderer, webUtils } from 'electron';

import type { Bridge, Channels, HostEvent, Operation } from '../protocol/bridge';

const channels: Channels = {
  operation: 'h5desk:operation',
  event: 'h5desk:event',
  port: 'h5desk:port',
};

function call(operation: Operation) {
  return (params?: unknown) => ipcRenderer.invoke(channels.operation, operation, params);
}

const bridge: Bridge<File> = {
  start: call('start'),
  newWindow: call('newWindow'),
  newFile: call('newFile'),
  chooseFiles: call('chooseFiles'),
  openRecent: call('openRecent'),
  openLinked: call('openLinked'),
  clearRecent: call('clearRecent'),
  openSample: call('openSample'),
  setBookmark: call('setBookmark'),
  openBookmark: call('openBookmark'),
  takePicture: call('takePicture'),
  saveValues: call('saveValues'),
  saveAs: call('saveAs'),
  runScript: call('runScript'),
  repackTo: call('repackTo'),
  exportTo: call('exportTo'),
  chooseSources: call('chooseSources'),
  cancelJob: call('cancelJob'),
  exportScript: call('exportScript'),
  showInFolder: call('showInFolder'),
  closeDocument: call('closeDocument'),
  closeWindow: call('closeWindow'),
  keepWindow: call('keepWindow'),
  noteUse: call('noteUse'),
  rememberPlaces: call('rememberPlaces'),
  changeSettings: call('changeSettings'),
  setMenuState: call('setMenuState'),
  listQueries: call('listQueries'),
  noteQuery: call('noteQuery'),
  clearQueryHistory: call('clearQueryHistory'),
  nameQuery: call('nameQuery'),
  forgetQuery: call('forgetQuery'),
  copyText: call('copyText'),
  readClipboard: call('readClipboard'),
  admitUrl: call('admitUrl'),
  openUrls: call('openUrls'),
  listPlace: call('listPlace'),
  download: call('download'),
  listLocations: call('listLocations'),
  setLocation: call('setLocation'),
  manageCache: call('manageCache'),
  chooseMany: call('chooseMany'),
  makeMaster: call('makeMaster'),

  openDropped: (files) =>
    call('openDropped')(files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),

  onEvent: (listener) => {
    ipcRenderer.on(channels.event, (_, event: HostEvent) => listener(event));
  },
  isMac: process.platform === 'darwin',
};

contextBridge.exposeInMainWorld('h5desk', bridge);

// A port cannot cross the context bridge, but a window message carries it.
ipcRenderer.on(channels.port, ({ ports }) => window.postMessage(channels.port, '/', ports));
