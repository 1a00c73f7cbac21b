import type { ReactNode } from 'react';
import './start.css';

import { Database, FileDown, FolderOpen, Star } from 'lucide-react';

import { attempt } from '../alerts/alerts';
import { bookmarkItem, useBookmarks } from '../bookmarks/bookmarks';
import { shortcutText } from '../commands/keys';
import { runCommand } from '../commands/run';
import { useDocuments } from '../documents/documents';
import { host, resultOf } from '../host/host';
import { splitFile } from '../text/file-name';
import { useRecentFiles } from './recent-files';

function RecentFile({ file }: { file: string }) {
  const { folder, name } = splitFile(file);
  const open = (): void => void attempt(undefined, () => resultOf(host.openRecent({ file })));

  return (
    <li>
      <button type="button" title={file} aria-label={name} onClick={open}>
        <Database className="soft" />
        <span className="truncated">{name}</span>
        <span className="start-folder truncated">{folder}</span>
      </button>
    </li>
  );
}

export function StartScreen(): ReactNode {
  const files = useRecentFiles((state) => state.files);
  const { bookmarks } = useBookmarks();
  const opening = useDocuments((state) => state.opening);

  return (
    <main className="start">
      <header>
        <h1>H5Desk</h1>
        <p className="soft">
          Look into HDF5 files and change them. Nothing is written until you save.
        </p>
      </header>

      <div className="start-drop">
        <FileDown />
        <p role="status">
          {opening ? `Opening ${splitFile(opening).name}…` : 'Drop HDF5 files here'}
        </p>
        <button type="button" className="button primary" onClick={() => runCommand('open')}>
          <FolderOpen />
          Open…
          <kbd aria-hidden>{shortcutText('open', host.isMac)}</kbd>
        </button>
        <div className="start-links">
          <button type="button" className="link" onClick={() => runCommand('newFile')}>
            New File…
          </button>
          <button type="button" className="link" onClick={() => runCommand('import')}>
            Import CSV, Excel, Parquet…
          </button>
          <button type="button" className="link" onClick={() => runCommand('openUrl')}>
            Open URL…
          </button>
          <button type="button" className="link" onClick={() => runCommand('openSample')}>
            Open the Sample
          </button>
        </div>
      </div>

      {files.length > 0 && (
        <section>
          <h2 className="heading">Recent</h2>
          <ul aria-label="Recent files">
            {files.map((file) => (
              <RecentFile key={file} file={file} />
            ))}
          </ul>
        </section>
      )}

      {bookmarks.length > 0 && (
        <section>
          <h2 className="heading">Bookmarks</h2>
          <ul aria-label="Bookmarks">
            {bookmarks.map(bookmarkItem).map(({ label, detail, run }, at) => (
              <li key={at}>
                <button type="button" onClick={run}>
                  <Star className="soft" />
                  <span className="truncated">{label}</span>
                  <span className="start-folder truncated">{detail}</span>
                </button>
              </li>
            ))}
          </ul>
        </section>
      )}
    </main>
  );
}
