import {
  copyFileSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { History } from '../../main/engine/document/history';
import { RecoveryLog } from '../../main/engine/document/recovery-log';
import { addon } from '../../main/engine/hdf5/native/addon';
import { scratchFolder, startEngine } from '../engine';
import { withH5py } from '../python';

const scratch = scratchFolder();
const FIXTURE = join(import.meta.dirname, '../fixtures/recovery-v1');

let file, recoveryFolder;

async function reopen() {
  const { server, open } = startEngine({ recoveryFolder });
  const document = await open(file);
  onTestFinished(async () => {
    if (server.workspace.states.length > 0) await document.request('close');
  });
  return document;
}

const logFile = () => join(recoveryFolder, readdirSync(recoveryFolder)[0]);
const valuesIn = async (document) => (await document.rows('/x')).flat().join(' ');

/** Leaves two unsaved edits behind. */
beforeEach(async () => {
  const folder = mkdtempSync(join(scratch, 'case-'));
  [file, recoveryFolder] = [join(folder, 'survey.h5'), join(folder, 'recovery')];
  copyFileSync(join(FIXTURE, 'survey.h5'), file);

  const document = await startEngine({ recoveryFolder }).open(file);
  await document.edit({ op: 'set', path: '/x', index: [0], value: 7 });
  await document.edit({ op: 'set', path: '/x', index: [1], value: 8 });
  await document.abandon();
});

it('brings the edits back with their History, until a clean close', async () => {
  const document = await reopen();

  expect(document.opened).toMatchObject({ unsaved: 2, notices: [{ kind: 'recovered' }] });
  expect(await valuesIn(document)).toBe('7 8 3');
  await document.request('undo');
  expect(await valuesIn(document)).toBe('7 2 3');

  await document.request('close');
  expect(readdirSync(recoveryFolder)).toEqual([]);
});

it('gives whole edits only, wherever the log is cut off', async () => {
  const [path, whole] = [logFile(), readFileSync(logFile())];
  const seen = new Set();

  for (let length = 0; length < whole.length + 97; length += 97) {
    writeFileSync(path, whole.subarray(0, length));
    const document = await reopen();
    seen.add(await valuesIn(document));
    await document.request('close');
  }
  expect([...seen]).toEqual(['1 2 3', '7 2 3', '7 8 3']);
});

it('stops at a damaged page', async () => {
  const bytes = readFileSync(logFile());
  bytes[bytes.length - 100] ^= 1;
  writeFileSync(logFile(), bytes);

  expect(await valuesIn(await reopen())).toBe('7 2 3');
});

it('offers only a replay where the file has changed since', async () => {
  withH5py(file, 'a', 'f["x"][2] = 9');
  const document = await reopen();

  expect(document.opened).toMatchObject({ unsaved: 2, notices: [{ kind: 'changedOnDisk' }] });
  expect(await valuesIn(document)).toBe('1 2 9');

  await document.request('reload', { replay: true });
  expect(await valuesIn(document)).toBe('7 8 9');
});

it('leaves the log of a newer release alone', async () => {
  const bytes = readFileSync(logFile());
  bytes.writeUInt32LE(999, 8);
  writeFileSync(logFile(), bytes);

  await expect(reopen()).rejects.toThrow('was written by a newer H5Desk');
  expect(readFileSync(logFile())).toEqual(bytes);
});

it('reads a log of version 1', async () => {
  const folder = join(scratch, 'version-1');
  cpSync(FIXTURE, folder, { recursive: true });
  const disk = new (addon().Disk)(join(folder, 'survey.h5')).snapshot(false);

  const { state, fits } = await new RecoveryLog(folder, '/data/survey.h5', '1:2:3').recover(disk);

  const { snapshot } = History.over(disk, state);
  const bytes = Buffer.alloc(snapshot.length);
  snapshot.read(0, bytes);
  writeFileSync(file, bytes);
  expect(withH5py(file, 'r', 'print(f["x"][:], dict(f.attrs))')).toBe(
    "[9007199254740993                2                3] {'title': 'é'}",
  );
  expect([fits, state.position, state.steps.map(({ edit }) => edit.op)]).toEqual([
    true,
    2,
    ['set', 'setAttribute', 'set'],
  ]);
});
