import { realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';

import { app, type WebContents } from 'electron';

import { isUrl, withoutSecrets, type AddressOptions } from '../../protocol/address';
import type { Bookmark, HostEvent } from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';
import { DeskWindow } from './desk-window';
import { askAboutJournal } from './journal-question';
import { installMenu, showMenuState } from './menu';
import type { AppState } from './state/app-state';
import { Vault } from './state/vault';
import { mayBeThere, type Target } from './targets';
import { Turns } from './turns';

interface Holder {
  window: DeskWindow;
  document: string;
}

/** All windows, and which of them holds which file. */
export class Desktop {
  readonly vault = new Vault(join(app.getPath('userData'), 'secrets'));
  /** The window that last had the focus comes first. */
  private windows: DeskWindow[] = [];
  /** Opening in turn keeps two requests for one file from both finding it closed. */
  private readonly opening = new Turns();
  private quitting = false;

  constructor(readonly state: AppState) {
    app.on('before-quit', () => (this.quitting = true));
    app.on('window-all-closed', () => {
      if (this.quitting || process.platform !== 'darwin') app.quit();
    });
    this.showRecent();
  }

  createWindow(): DeskWindow {
    const window = new DeskWindow(this.state, this.windows.length);
    const others = (): DeskWindow[] => this.windows.filter((other) => other !== window);
    this.windows.unshift(window);

    window.frame.on('focus', () => {
      this.windows = [window, ...others()];
      this.updateMenu();
    });
    window.frame.on('closed', () => {
      this.windows = others();
      // The last window, and those that close with the app, come back at the next start.
      if (!this.quitting && this.windows.length > 0) this.rememberWindows();
      this.updateMenu();
    });
    return window;
  }

  windowOf(contents: WebContents): DeskWindow | undefined {
    return this.windows.find((window) => window.frame.webContents === contents);
  }

  frontWindow(): DeskWindow {
    return this.windows[0] ?? this.createWindow();
  }

  /** The path counts too, because another program may have replaced the file since. */
  async holderOf(file: string): Promise<Holder | undefined> {
    const stats = await stat(file, { bigint: true }).catch(() => undefined);
    const [id, path] = [
      stats && `${stats.dev}:${stats.ino}`,
      await realpath(file).catch(() => file),
    ];
    for (const window of this.windows) {
      for (const state of window.engine.documents.values()) {
        if (state.fileId === id || state.file === path) {
          return { window, document: state.id };
        }
      }
    }
    return undefined;
  }

  async open(targets: Target[], window = this.frontWindow()): Promise<void> {
    window.raise();
    for (const target of targets) {
      await this.openOrFail(target, window).catch((error: unknown) =>
        window.send({ kind: 'fault', fault: Fault.from(error).toData() }),
      );
    }
  }

  openOrFail(target: Target, window: DeskWindow): Promise<void> {
    return this.opening.take(() => this.openOne(target, window));
  }

  /** Gives the address without its secrets, and the window's engine all that are known. */
  async admit(window: DeskWindow, text: string, options?: AddressOptions): Promise<string> {
    const { url, secrets } = withoutSecrets(text, options);
    this.vault.add(secrets);
    await window.engine.grant(this.vault.secrets);
    return url;
  }

  /** A file that has gone since is not worth an error, as the user has not asked for it. */
  async reopenLast(): Promise<void> {
    const all = this.state.settings().reopensFiles ? this.state.lastWindows() : [];
    const [front = [], ...others] = all
      .map((targets) => targets.filter(({ file }) => mayBeThere(file)))
      .filter(({ length }) => length > 0);

    const first = this.frontWindow();
    await this.open(front, first);
    for (const targets of others) await this.open(targets, this.createWindow());
    if (others.length > 0) first.raise();
  }

  rememberWindows(): void {
    this.state.setLastWindows(this.windows.map(({ places }) => places));
  }

  setBookmark(bookmark: Bookmark, isOn: boolean): void {
    this.state.setBookmark(bookmark, isOn);
    this.tellAll({ kind: 'bookmarks', bookmarks: this.state.bookmarks() });
  }

  tellAll(event: HostEvent, except?: DeskWindow): void {
    for (const window of this.windows) if (window !== except) window.send(event);
  }

  private async openOne({ file: given, ...place }: Target, window: DeskWindow): Promise<void> {
    const file = isUrl(given) ? await this.admit(window, given) : given;
    const holder = await this.holderOf(file);
    if (holder) {
      holder.window.raise();
      holder.window.send({ kind: 'reveal', document: holder.document, ...place });
      return;
    }

    window.send({ kind: 'opening', file });
    try {
      const state = await window.engine.open(file).catch(async (error: unknown) => {
        return window.engine.open(file, await askAboutJournal(window, Fault.from(error)));
      });
      window.send({ kind: 'reveal', document: state.id, ...place });
      this.addRecent(state.file);
    } finally {
      window.send({ kind: 'opening', file: null });
    }
  }

  addRecent(file: string): void {
    this.state.addRecentFile(file);
    this.showRecent();
  }

  clearRecent(): void {
    this.state.clearRecentFiles();
    this.showRecent();
  }

  private showRecent(): void {
    const files = this.state.recentFiles();
    this.tellAll({ kind: 'recent', files });

    installMenu(files, {
      run: (command) => this.frontWindow().send({ kind: 'command', command }),
      open: (file) => void this.open([{ file }]),
    });
    this.updateMenu();
  }

  updateMenu(): void {
    showMenuState(this.windows[0]?.menuState ?? { enabled: ['newFile', 'open'], checked: [] });
  }

  cancelQuit(): void {
    this.quitting = false;
  }
}
