import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';

import { app, type WebContents } from 'electron';

import type { Bookmark, HostEvent } from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';
import { DeskWindow } from './desk-window';
import { askAboutJournal } from './journal-question';
import { installMenu, showMenuState } from './menu';
import type { AppState } from './state/app-state';
import type { Target } from './targets';
import { Turns } from './turns';

interface Holder {
  window: DeskWindow;
  document: string;
}

/** All windows, and which of them holds which file. */
export class Desktop {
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
    const found = await Promise.all([stat(file, { bigint: true }), realpath(file)]).catch(
      () => null,
    );
    if (!found) return undefined;

    const [{ dev, ino }, path] = found;
    for (const window of this.windows) {
      for (const state of window.engine.documents.values()) {
        if (state.fileId === `${dev}:${ino}` || state.file === path) {
          return { window, document: state.id };
        }
      }
    }
    return undefined;
  }

  async open(targets: Target[], window = this.frontWindow()): Promise<void> {
    window.raise();
    for (const target of targets) await this.opening.take(() => this.openOne(target, window));
  }

  /** A file that has gone since is not worth an error, as the user has not asked for it. */
  async reopenLast(): Promise<void> {
    const all = this.state.settings().reopensFiles ? this.state.lastWindows() : [];
    const [front = [], ...others] = all
      .map((targets) => targets.filter(({ file }) => existsSync(file)))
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

  private async openOne({ file, ...place }: Target, window: DeskWindow): Promise<void> {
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
    } catch (error) {
      window.send({ kind: 'fault', fault: Fault.from(error).toData() });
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
