import { join } from 'node:path';

import { app, BrowserWindow, nativeTheme } from 'electron';

import type { HostEvent, MenuState } from '../../protocol/bridge';
import { channels } from './channels';
import { showTextMenu } from './menu';
import { bundlePath, pageUrl } from './page';
import { placement, rememberPlacement } from './placement';
import type { AppState } from './state/app-state';
import { EngineProcess } from './supervision/engine-process';
import { Supervisor } from './supervision/supervisor';
import type { Target } from './targets';

const MAX_PAGE_RELOADS = 3;

/** One window, its page and its engine. */
export class DeskWindow {
  readonly frame: BrowserWindow;
  readonly engine: Supervisor<EngineProcess>;
  menuState: MenuState | undefined;
  /** Its files and tabs, for the next start. */
  places: Target[] = [];
  /** Set while the documents close with the window, which is no reason to forget them. */
  closing = false;

  /** Events wait here while no page listens. */
  private backlog: HostEvent[] | undefined = [];
  private hung = false;
  private pageReloads = 0;

  constructor(state: AppState, otherWindows: number) {
    const recoveryFolder = join(app.getPath('userData'), 'recovery');
    this.engine = new Supervisor((listener) => new EngineProcess(recoveryFolder, listener), {
      ready: () => this.connectPage(),
      stopped: () => this.send({ kind: 'engineStopped' }),
      lost: (document, fault) => this.send({ kind: 'lost', document, fault: fault.toData() }),
      changed: () => this.markEdited(),
    });

    const { maximized, ...bounds } = placement(state, otherWindows);
    this.frame = new BrowserWindow({
      ...bounds,
      minWidth: 760,
      minHeight: 480,
      title: 'H5Desk',
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d22' : '#ffffff',
      webPreferences: {
        preload: bundlePath('preload.cjs'),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    if (maximized) this.frame.maximize();

    this.watchPage();
    this.frame.on('closed', () => this.engine.stop());
    this.frame.on('close', (event) => {
      rememberPlacement(state, this.frame);

      // Without a page to ask, the window just closes, and the recovery log keeps the edits.
      if (this.backlog || this.hung) return;
      event.preventDefault();
      this.send({ kind: 'closeRequested' });
    });
    void this.frame.loadURL(pageUrl.href).catch(console.error);
  }

  private watchPage(): void {
    const page = this.frame.webContents;
    page.on('unresponsive', () => (this.hung = true));
    page.on('responsive', () => (this.hung = false));
    page.on('did-navigate', () => (this.backlog ??= []));
    page.on('context-menu', (_, { isEditable, selectionText }) => {
      if (isEditable || selectionText) showTextMenu(this.frame, isEditable);
    });

    page.on('render-process-gone', () => {
      this.backlog ??= [];
      this.hung = false;
      if (this.pageReloads++ < MAX_PAGE_RELOADS) page.reload();
    });
  }

  pageStarted(): void {
    const waiting = this.backlog ?? [];
    this.backlog = undefined;

    for (const event of waiting) this.send(event);
    this.connectPage();
  }

  private connectPage(): void {
    if (this.backlog || this.frame.isDestroyed()) return;

    const port = this.engine.running()?.connect();
    if (port) this.frame.webContents.postMessage(channels.port, null, [port]);
  }

  private markEdited(): void {
    if (this.frame.isDestroyed()) return;
    this.frame.setDocumentEdited([...this.engine.documents.values()].some((it) => it.unsaved > 0));
  }

  send(event: HostEvent): void {
    if (this.backlog) this.backlog.push(event);
    else if (!this.frame.isDestroyed()) this.frame.webContents.send(channels.event, event);
  }

  raise(): void {
    if (this.frame.isDestroyed()) return;
    if (this.frame.isMinimized()) this.frame.restore();
    this.frame.focus();
  }

  async discardAndClose(): Promise<void> {
    const documents = [...this.engine.documents.keys()];
    this.closing = true;
    await Promise.allSettled(documents.map((document) => this.engine.close(document)));

    this.backlog = [];
    this.frame.close();
  }
}
