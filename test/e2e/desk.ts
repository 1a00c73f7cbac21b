import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';

import type { ElectronApplication, Locator, Page } from '@playwright/test';

/** A window of the running app, used as a person would: by role, name and key. */
export class Desk {
  /** Uncaught errors, console errors and crashes of the page. */
  readonly errors: string[] = [];
  readonly exited: Promise<unknown>;
  /** Missing for an installed app, which lets no debugger into its main process. */
  readonly app: ElectronApplication;
  readonly page: Page;

  constructor(app: ElectronApplication, page: Page, child: ChildProcess = app.process()) {
    this.app = app;
    this.page = page;
    this.exited = once(child, 'exit');

    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
    page.on('crash', () => this.errors.push('the page crashed'));
    page.on('console', (message) => {
      if (message.type() === 'error') this.errors.push(message.text());
    });
  }

  get tree() {
    return this.page.getByRole('tree');
  }

  get grid() {
    return this.page.getByRole('grid');
  }

  get inspector() {
    return this.page.getByRole('complementary', { name: 'Inspector' });
  }

  get notices() {
    return this.page.getByRole('region', { name: 'Notices' });
  }

  get status() {
    return this.page.getByRole('contentinfo');
  }

  get history() {
    return this.page.getByRole('listbox', { name: 'History' }).getByRole('option');
  }

  get tabs() {
    return this.page.getByRole('tablist', { name: 'Open objects' }).getByRole('tab');
  }

  item(name: string) {
    const plain = name.replace(/\W/g, '\\$&');
    return this.tree.getByRole('treeitem', {
      name: new RegExp(`^${plain}( Read-only| Unsaved)*$`),
    });
  }

  button(name: string, within: Locator | Page = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  /** A cell on screen that holds its present value. Both count from 0; index columns count too. */
  cell(row: number, column = 0) {
    return this.page.locator(cellSelector(row, column));
  }

  press(keys: string) {
    return this.page.keyboard.press(keys.replace('Mod', 'ControlOrMeta'));
  }

  /** Chooses from the native menu bar by label, such as `File`, `Save As…`, once that is enabled. */
  async menu(...labels: string[]) {
    await this.editsEnded();
    await this.app.evaluate(async ({ BrowserWindow, Menu }, labels) => {
      for (let tries = 0; tries < 1500; tries++) {
        let item;
        for (const label of labels) {
          const items = (item ? item.submenu : Menu.getApplicationMenu())?.items;
          item = items?.find((other) => other.label.replace('&', '') === label);
          if (!item) break;
        }
        if (item?.enabled) {
          const pages = BrowserWindow.getAllWindows().map((window) => window.webContents);
          item.click();
          // A page answers after it has heard the command. Keys go another way, and could pass it.
          await Promise.all(pages.map((page) => page.executeJavaScript('0')));
          return;
        }
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      throw new Error(`${labels.join(' > ')} is missing or disabled`);
    }, labels);
  }

  /** File > Open. No tool can drive the system's dialog, so its answer is given beforehand. */
  async pick(...files: string[]) {
    await this.willPick(...files);
    await this.menu('File', 'Open…');
  }

  async willPick(...files: string[]) {
    await this.app.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    }, files);
  }

  /** Ctrl+S, and Enter in the review. */
  async save() {
    await this.press('Mod+S');
    await this.submit('Save the changes');
  }

  async saveAndWait() {
    await this.save();
    await this.status.getByText('No unsaved edits').waitFor();
  }

  /** The answer of the next dialog that asks where to write. */
  async willSaveAs(file: string) {
    await this.app.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, file);
  }

  /** Opens a file, and waits until it is the current one. */
  async open(file: string) {
    await this.pick(file);
    const crumbs = this.page.getByRole('navigation', { name: 'Path' });
    await this.button(basename(file), crumbs).first().waitFor();
  }

  /** Hands a file to the running app as `h5desk FILE::PATH` does. Gives the time, as `Date.now`. */
  handOver(file: string, path?: string): Promise<number> {
    return this.app.evaluate(
      ({ app }, target) => {
        const now = performance.timeOrigin + performance.now();
        app.emit('second-instance', {}, [], '', [target]);
        return now;
      },
      { file, path },
    );
  }

  /** Gives the time, as `Date.now`, of the first frame in which the element is there and holds `text`. */
  async shown(selector: string, text?: string): Promise<number> {
    return this.page.evaluate(
      ({ selector, text }) =>
        new Promise<number>((resolve, reject) => {
          const observer = new MutationObserver(check);
          const timer = setTimeout(() => reject(new Error(`${selector} never showed`)), 60_000);

          function check() {
            const cell = document.querySelector(selector);
            if (!cell || (text !== undefined && cell.textContent !== text)) return;

            observer.disconnect();
            clearTimeout(timer);
            requestAnimationFrame(() =>
              setTimeout(() => resolve(performance.timeOrigin + performance.now())),
            );
          }

          const changes = { subtree: true, childList: true, characterData: true, attributes: true };
          observer.observe(document.body, changes);
          check();
        }),
      { selector, text },
    );
  }

  /** The milliseconds from the last key of `keys` going down until `shown`. */
  async timeKey(keys: string, selector: string, text?: string): Promise<number> {
    await this.page.evaluate(() => {
      const note = ({ timeStamp }) => (window.lastKey = performance.timeOrigin + timeStamp);
      window.addEventListener('keydown', (window.noteKey ??= note), true);
    });
    const [end] = await Promise.all([this.shown(selector, text), this.press(keys)]);
    return end - (await this.page.evaluate(() => window.lastKey));
  }

  /** Fills a dialog that asks for one value. */
  async answer(title: string, text: string) {
    const dialog = this.page.getByRole('dialog', { name: title });
    await dialog.getByRole('textbox').fill(text);

    await this.press('Enter');
    await dialog.waitFor({ state: 'hidden' });
  }

  dialog(title: string) {
    return this.page.getByRole('dialog', { name: title });
  }

  /** Fills the fields of a dialog by their labels, and presses its first button. */
  async fillIn(title: string, fields: Record<string, string | boolean> = {}) {
    const dialog = this.dialog(title);
    for (const [label, value] of Object.entries(fields)) {
      const field = dialog.getByLabel(label, { exact: true });
      if (typeof value === 'boolean') await field.setChecked(value);
      else if (await field.evaluate((it) => it.matches('select'))) await field.selectOption(value);
      else await field.fill(value);
    }
    await dialog.locator('footer > button').first().click();
  }

  /** The same, and waits until the dialog has done its work. */
  async submit(title: string, fields: Record<string, string | boolean> = {}) {
    await this.fillIn(title, fields);
    await this.dialog(title).waitFor({ state: 'hidden' });
    await this.editsEnded();
  }

  /** The window takes no further edit during one that is slow. */
  editsEnded() {
    return this.page.locator('footer[aria-busy=true]').waitFor({ state: 'detached' });
  }

  /** Chooses from the menu that a right click on `place` opens. */
  async contextMenu(place: Locator, ...labels: string[]) {
    await place.click({ button: 'right' });
    await this.choose(...labels);
  }

  async choose(...labels: string[]) {
    await this.editsEnded();
    for (const name of labels) await this.page.getByRole('menuitem', { name, exact: true }).click();
  }

  async setClipboard(text: string) {
    await this.app.evaluate(({ clipboard }, text) => clipboard.writeText(text), text);
  }

  async goToPath(path: string) {
    await this.press('Mod+L');
    await this.answer('Go to path', path);
    await this.page.getByRole('tabpanel', { name: path, exact: true }).waitFor();
  }

  async goToRow(row: number) {
    await this.grid.waitFor();
    await this.press('Mod+G');
    return this.answer('Go to row', String(row));
  }

  /** Drags a scroll bar to a share of its length: `Scroll Files`, `Scroll rows`, `Scroll columns`. */
  async scroll(name: string, share: number) {
    const bar = this.page.getByRole('scrollbar', { name, exact: true });
    const { x, y, width, height } = (await bar.boundingBox())!;
    const at = (part: number): [number, number] =>
      height > width ? [x + width / 2, y + height * part] : [x + width * part, y + height / 2];

    await this.page.mouse.move(...at(0.5));
    await this.page.mouse.down();
    await this.page.mouse.move(...at(share));
    await this.page.mouse.up();
  }

  /** Types over a cell and presses Enter. */
  async type(row: number, column: number, text: string) {
    await this.cell(row, column).click();
    await this.page.keyboard.type(text);
    await this.press('Enter');
  }

  clipboard(): Promise<string> {
    return this.app.evaluate(({ clipboard }) => clipboard.readText());
  }

  /** The engine processes of this app, with their resident memory and its peak in bytes. */
  engines() {
    return this.app.evaluate(({ app }) =>
      app
        .getAppMetrics()
        .filter(({ name }) => name === 'H5Desk engine')
        .map(({ pid, memory }) => ({
          pid,
          bytes: memory.workingSetSize * 1024,
          peakBytes: memory.peakWorkingSetSize * 1024,
        })),
    );
  }

  /** What the window's own close button does. */
  async requestClose() {
    await this.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.close());
  }

  /** Ends the app at once, without asking about unsaved edits. */
  async stop() {
    await this.app.evaluate(({ app }) => app.exit()).catch(() => undefined);
    await this.exited;
  }
}

/** ARIA counts from 1, and the header and the row numbers come first. */
export function cellSelector(row: number, column: number) {
  const cell = `[role=gridcell][aria-colindex="${column + 2}"][aria-busy=false]`;
  return `[role=row][aria-rowindex="${row + 2}"] > ${cell}`;
}
