import {
  chmodSync,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { hashOf, scratchFolder, startEngine } from '../engine';
import { python, startPython, withH5py } from '../python';

const scratch = scratchFolder();
const original = join(scratch, 'original.h5');
const EDIT = { op: 'set', path: '/x', index: [0], value: 7 };
const HOLD_OPEN =
  'import sys, h5py\nf = h5py.File(sys.argv[1], sys.argv[2])\nfor line in sys.stdin: print("open")';

let file, engine, document;

const valuesIn = (path) =>
  python('import sys, h5py\nprint(h5py.File(sys.argv[1], locking=False)["x"][:])', [path]).trim();
const writeBehindLocks = (code) =>
  python(`import sys, h5py\nwith h5py.File(sys.argv[1], "a", locking=False) as f: ${code}`, [file]);

beforeAll(() => void withH5py(original, 'w', 'f["x"] = [1, 2, 3]'));

beforeEach(async () => {
  file = join(mkdtempSync(join(scratch, 'case-')), 'survey.h5');
  copyFileSync(original, file);
  engine = startEngine();
  document = await engine.open(file);
});

afterEach(() => document.request('close'));

describe('before Save', () => {
  it('the file keeps its bytes and its time, and gets no sibling', async () => {
    const { mtimeMs } = statSync(file);

    expect(await document.edit(EDIT)).toMatchObject({ unsaved: 1, unsavedPaths: ['/x'] });

    expect([hashOf(file), statSync(file).mtimeMs]).toEqual([hashOf(original), mtimeMs]);
    expect(readdirSync(dirname(file))).toEqual(['survey.h5']);
  });

  it('viewing takes no lock, and pending edits keep only writers out', async () => {
    withH5py(file, 'a', '');
    await document.request('reload', { replay: false });

    await document.edit(EDIT);
    expect(() => withH5py(file, 'a', '')).toThrow('unable to lock file');
    expect(withH5py(file, 'r', 'print(f["x"][0])')).toBe('1');

    await document.request('undo');
    expect(withH5py(file, 'a', 'print(f.mode)')).toBe('r+');
  });

  it('Revert goes back to the file, and Redo undoes that', async () => {
    await document.edit(EDIT);

    expect(await document.request('revert')).toMatchObject({ unsaved: 0 });
    expect(await document.rows('/x')).toEqual([[1n], [2n], [3n]]);

    await document.request('redo');
    expect(await document.rows('/x')).toEqual([[7n], [2n], [3n]]);
  });
});

describe('Save', () => {
  it('goes through a symbolic link, and keeps the mode', async () => {
    const link = `${file}.link`;
    symlinkSync(file, link);
    chmodSync(file, 0o640);
    await document.request('close');
    document = await engine.open(link);
    await document.edit(EDIT);

    const { history, unsaved } = await document.request('save');

    expect([valuesIn(file), history.saved, unsaved]).toEqual(['[7 2 3]', 1, 0]);
    expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o640]);
  });

  it('keeps hard links together', async () => {
    linkSync(file, `${file}.twin`);
    await document.edit(EDIT);

    await document.request('save');

    expect([valuesIn(`${file}.twin`), readdirSync(dirname(file)).length]).toEqual(['[7 2 3]', 2]);
  });

  it('never puts a backup over an earlier one', async () => {
    for (const value of [7, 8]) {
      await document.edit({ ...EDIT, value });
      await document.request('save', { backup: true });
    }

    const names = ['survey.backup.h5', 'survey.backup-2.h5', 'survey.h5'];
    expect(names.map((name) => valuesIn(join(dirname(file), name)))).toEqual([
      '[1 2 3]',
      '[7 2 3]',
      '[8 2 3]',
    ]);
  });

  it('refuses a file that another program wrote, and can replay the edits on it', async () => {
    await document.edit(EDIT);
    writeBehindLocks('f["x"][2] = 9');

    await expect(document.request('save')).rejects.toMatchObject({ code: 'changedOnDisk' });
    expect(valuesIn(file)).toBe('[1 2 9]');
    expect((await document.polled()).notices).toMatchObject([{ kind: 'changedOnDisk' }]);

    await document.request('reload', { replay: true });
    await document.request('save');
    expect(valuesIn(file)).toBe('[7 2 9]');
  });

  it.each([
    ['deleted', () => rmSync(file)],
    ['replaced', () => (copyFileSync(original, `${file}.new`), renameSync(`${file}.new`, file))],
  ])('refuses a file that was %s, whose edits can still be saved elsewhere', async (_, change) => {
    await document.edit(EDIT);
    change();

    await expect(document.request('save')).rejects.toThrow('moved, deleted or replaced');

    await document.request('saveAs', { file: `${file}.copy` });
    expect(valuesIn(`${file}.copy`)).toBe('[7 2 3]');
  });

  it('waits for a reader to close the file', async () => {
    const reader = startPython(HOLD_OPEN, [file, 'r']);
    await reader.ask();
    await document.edit(EDIT);

    await expect(document.request('save')).rejects.toThrow(
      'another program has the file open and locked',
    );

    await reader.stop();
    await document.request('save');
    expect(valuesIn(file)).toBe('[7 2 3]');
  });

  it('leaves nothing behind when it is cancelled', async () => {
    await document.edit(EDIT);
    const controller = new AbortController();

    const saving = document.request('save', {}, { signal: controller.signal });
    controller.abort();

    await expect(saving).rejects.toMatchObject({ code: 'cancelled' });
    expect([hashOf(file), readdirSync(dirname(file))]).toEqual([hashOf(original), ['survey.h5']]);
    expect((await document.polled()).unsaved).toBe(1);
  });
});

describe('Save As', () => {
  it('serves a file that is read-only, and goes on as the new file', async () => {
    chmodSync(file, 0o444);
    await document.edit(EDIT);
    await expect(document.request('save')).rejects.toMatchObject({
      code: 'readOnlyFile',
      message: expect.stringContaining('is read-only'),
    });

    const state = await document.request('saveAs', { file: `${file}.copy` });

    expect(state).toMatchObject({ name: 'survey.h5.copy', unsaved: 0 });
    expect([valuesIn(`${file}.copy`), hashOf(file)]).toEqual(['[7 2 3]', hashOf(original)]);
  });

  it('names a folder that is missing, and keeps the edits', async () => {
    await document.edit(EDIT);
    const target = join(scratch, 'absent', 'copy.h5');

    await expect(document.request('saveAs', { file: target })).rejects.toThrow(
      'no such file or folder',
    );

    expect([existsSync(target), (await document.polled()).unsaved]).toEqual([false, 1]);
  });

  it('is not for a window to ask, which may name no path', async () => {
    const asking = startEngine({ role: 'window' }).request('saveAs', { document: 'any', file });
    await expect(asking).rejects.toThrow('takes no request "saveAs" from a window');
  });
});
