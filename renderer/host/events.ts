import type { Channels, HostEvent } from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';
import { attempt, showAlert } from '../alerts/alerts';
import { useBookmarks } from '../bookmarks/bookmarks';
import { runFromMenu } from '../commands/run';
import { closeWindow } from '../documents/closing';
import { forgetDocument, receiveEngineEvent, useDocuments } from '../documents/documents';
import { connectEngine, disconnectEngine } from '../engine/connection';
import { useFind } from '../find/search';
import { reportHostProgress } from '../jobs/host-jobs';
import { useSettings } from '../settings/settings';
import { useRecentFiles } from '../start/recent-files';
import { openObject, showDocument } from '../tabs/navigation';
import { importFiles } from '../transfer/import-command';
import { host, resultOf } from './host';

const PORT_MESSAGE: Channels['port'] = 'h5desk:port';

function receive(event: HostEvent): void {
  switch (event.kind) {
    case 'command':
      return runFromMenu(event.command);
    case 'recent':
      return useRecentFiles.setState({ files: event.files });
    case 'bookmarks':
      return useBookmarks.setState({ bookmarks: event.bookmarks });
    case 'settings':
      return useSettings.setState(event.changes);
    case 'opening':
      return useDocuments.setState({ opening: event.file });
    case 'reveal':
      // The matches of an earlier search would hide the tree of the file.
      useFind.setState({ query: '' });
      if (event.path === undefined) return showDocument(event.document);
      return openObject({ document: event.document, path: event.path }, { keep: !event.preview });
    case 'import':
      return void attempt(undefined, () => importFiles(event.files));
    case 'fault':
      return void showAlert(Fault.revive(event.fault));
    case 'progress':
      return reportHostProgress(event.document, event.progress);
    case 'closeRequested':
      return void closeWindow();
    case 'engineStopped':
      return disconnectEngine();
    case 'lost':
      forgetDocument(event.document);
      return void showAlert(Fault.revive(event.fault));
  }
}

export async function connectToHost(): Promise<void> {
  host.onEvent(receive);
  window.addEventListener('message', ({ source, data, ports: [port] }) => {
    if (source === window && data === PORT_MESSAGE && port) connectEngine(port, receiveEngineEvent);
  });

  const { settings, recent, bookmarks } = await resultOf(host.start());
  useSettings.setState(settings);
  useRecentFiles.setState({ files: recent });
  useBookmarks.setState({ bookmarks });
}
