import { createHash } from 'node:crypto';
import {
  copyFileSync,
  cpSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseCommand } from '../../protocol/script';
import { interceptSteps } from '../disk-steps.cjs';
import { h5desk, hashOf, scratchFolder, startEngine } from '../engine';
import { forkEngine } from '../engine-process';
import { imagesDuring, restore } from '../power-cuts';
import { withH5py } from '../python';

const scratch = scratchFolder();
const original = join(scratch, 'original.h5');
const NAME = 'survey.h5';

const SET = [
  { op: 'fill', path: '/x', start: 0, stop: 1500, columns: [0], value: 7 },
  { op: 'set', path: '/x', index: [4999], value: 8 },
];
const CHANGES = {
  'keeps its size': { edits: SET, growth: 0, judged: "7 8 ['tail', 'x']" },
  grows: {
    edits: [...SET, { op: 'copy', path: '/x', to: '/y' }],
    growth: 1,
    judged: "7 8 ['tail', 'x', 'y']",
  },
  shrinks: { edits: [...SET, { op: 'delete', path: '/tail' }], growth: -1, judged: "7 8 ['x']" },
};
const WAYS = ['by replacement', 'in place'];

beforeAll(
  () => void withH5py(original, 'w', 'f["x"] = np.arange(5000)\nf["tail"] = np.arange(3000.0)'),
);

const verdicts = new Map();

function judge(file) {
  const hash = hashOf(file);
  if (!verdicts.has(hash))
    verdicts.set(hash, withH5py(file, 'r', 'print(f["x"][0], f["x"][4999], list(f))'));
  return verdicts.get(hash);
}

const journalsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.journal'));

/** A second hard link makes Save patch the file in place. */
function prepare(way) {
  const base = mkdtempSync(join(scratch, 'case-'));
  const [folder, recoveryFolder] = [join(base, 'data'), join(base, 'recovery')];
  mkdirSync(folder);
  copyFileSync(original, join(folder, NAME));
  if (way === 'in place') linkSync(join(folder, NAME), join(base, 'twin.h5'));
  return { folder, recoveryFolder, file: join(folder, NAME) };
}

async function edited(way, edits) {
  const place = prepare(way);
  const document = await startEngine().open(place.file);
  for (const edit of edits) await document.edit(edit);

  return { ...place, document };
}

/** The hash of the file once H5Desk has opened it. */
async function reopened(folder) {
  await (await startEngine().open(join(folder, NAME))).request('close');
  expect(journalsIn(folder)).toEqual([]);
  return hashOf(join(folder, NAME));
}

const systemError = (code) =>
  Object.assign(new Error(code), { code, errno: -constants.errno[code], syscall: 'write' });

function distinct(images) {
  const keyOf = ({ files }) =>
    files
      .reduce((hash, [name, bytes]) => hash.update(name).update(bytes), createHash('md5'))
      .digest('hex');
  return [...new Map(images.map((image) => [keyOf(image), image])).values()];
}

describe.each(WAYS.flatMap((way) => Object.keys(CHANGES).map((change) => [way, change])))(
  'a save %s of a file that %s',
  (way, change) => {
    const { edits, growth, judged } = CHANGES[change];

    it('leaves the old file or the new one, wherever the power fails', async () => {
      const { folder, file, document } = await edited(way, edits);
      const { images, lasting } = await imagesDuring(folder, () => document.request('save'));
      await document.request('close');

      expect([judge(file), Math.sign(statSync(file).size - statSync(original).size)]).toEqual([
        judged,
        growth,
      ]);
      expect(lasting).toEqual([[NAME, readFileSync(file)]]);

      const whole = [hashOf(original), hashOf(file)];
      const [found, mended] = [new Set(), []];
      for (const { after, files } of distinct(images)) {
        const image = restore(files, scratch);
        if (!whole.includes(hashOf(join(image, NAME)))) mended.push(files);

        const hash = await reopened(image);
        expect(whole, `after ${after}`).toContain(hash);
        found.add(hash);
      }
      expect([found.size, mended.length > 0]).toEqual([2, way === 'in place']);

      // The power may fail again while the file is being mended.
      for (const files of mended.filter((_, at) => at % 4 === 0 || at === mended.length - 1)) {
        const image = restore(files, scratch);
        const again = await imagesDuring(image, () => reopened(image));
        for (const cut of distinct(again.images))
          expect(whole, `mending, after ${cut.after}`).toContain(
            await reopened(restore(cut.files, scratch)),
          );
      }
    });

    it.each(['one step', 'every step from one on'])(
      'loses nothing when %s fails',
      async (extent) => {
        const isLasting = extent !== 'one step';
        let refusals = 0;

        // The last round is the one with no step left to fail.
        for (let failing = 0, steps = 0; failing <= steps; failing++) {
          const { folder, file, document } = await edited(way, edits);

          steps = 0;
          const stop = interceptSteps(folder, async ({ run, runHalf }) => {
            const step = steps++;
            if (step < failing || (step > failing && !isLasting)) return run();
            await runHalf?.();
            throw systemError('ENOSPC');
          });
          const fault = await document.request('save').then(
            () => undefined,
            (error) => error,
          );
          stop();

          if (fault && !isLasting) {
            expect([fault.message, hashOf(file), readdirSync(folder)]).toEqual([
              expect.stringContaining('the disk is full'),
              hashOf(original),
              [NAME],
            ]);
            expect((await document.polled()).unsaved).toBe(edits.length);
            await document.request('save');
          }
          await document.request('close');

          const isOld = (await reopened(folder)) === hashOf(original);
          if (isOld)
            expect([fault?.message, isLasting]).toEqual([
              expect.stringContaining('the disk is full'),
              true,
            ]);
          else expect(judge(file)).toBe(judged);
          if (fault) refusals++;
        }
        expect(refusals).toBeGreaterThan(4);
      },
    );
  },
);

// Root may write into any folder, so the refusal is staged.
it.each(WAYS)('a read-only folder stops a save %s, and leaves Save As', async (way) => {
  const { folder, file, document } = await edited(way, SET);
  const stop = interceptSteps(folder, ({ name, path, run }) =>
    name === 'open' && path !== file ? Promise.reject(systemError('EACCES')) : run(),
  );

  await expect(document.request('save').finally(stop)).rejects.toMatchObject({
    code: 'readOnlyFile',
  });

  expect([hashOf(file), (await document.polled()).unsaved]).toEqual([hashOf(original), 2]);
});

describe.each(WAYS)('SIGKILL during edits and a save %s', (way) => {
  const { edits, judged } = CHANGES.grows;
  const killAt = (base, step) => `
    let steps = 0;
    require(${JSON.stringify(join(import.meta.dirname, '../disk-steps.cjs'))}).interceptSteps(${JSON.stringify(base)}, async ({ run, runHalf }) => {
      if (steps++ < ${step}) return run();
      await runHalf?.();
      process.kill(process.pid, 'SIGKILL');
    });`;

  it('loses no edit that was confirmed, at any step', async () => {
    const outcomes = new Set();

    for (let step = 0; !outcomes.has('ended'); step++) {
      const { file, folder, recoveryFolder } = prepare(way);
      const { child, ask, exited } = forkEngine(recoveryFolder, killAt(join(folder, '..'), step));

      let confirmed = 0;
      try {
        await ask('open', { file, safeMode: false });
        for (const edit of edits) {
          await ask('edit', { edit: parseCommand(JSON.stringify(edit)) });
          confirmed++;
        }
        await ask('save');
        outcomes.add('ended');
        child.kill('SIGKILL');
      } catch (error) {
        expect(error.code).toBe('engineStopped');
      }
      await exited;

      const document = await startEngine({ recoveryFolder }).open(file);
      const isOld = hashOf(file) === hashOf(original);
      const { unsaved, notices } = document.opened;
      outcomes.add(isOld ? `${unsaved} recovered` : 'saved');

      if (isOld) expect(unsaved, `step ${step}`).toBeGreaterThanOrEqual(confirmed);
      else expect(unsaved, `step ${step}`).toBe(0);

      // A half-written file has a new time, so its edits are made again instead of laid over it.
      if (notices.some(({ kind }) => kind === 'changedOnDisk'))
        await document.request('reload', { replay: true });
      await document.request('save');
      await document.request('close');
      if (confirmed === edits.length)
        expect([judge(file), readdirSync(folder)], `step ${step}`).toEqual([judged, [NAME]]);
    }
    expect([...outcomes].sort()).toEqual([
      '0 recovered',
      '1 recovered',
      '2 recovered',
      '3 recovered',
      'ended',
      'saved',
    ]);
  });
});

describe('a journal of version 1', () => {
  function halfSaved() {
    const folder = mkdtempSync(join(scratch, 'journal-'));
    cpSync(join(import.meta.dirname, '../fixtures/journal-v1'), folder, { recursive: true });
    return { folder, file: join(folder, NAME) };
  }
  const valuesIn = (file) => withH5py(file, 'r', 'print(f["x"][0], f["x"][-1])');

  it('is rolled back, by the command line too', async () => {
    const { folder, file } = halfSaved();
    expect(valuesIn(file)).toBe('7 0');

    expect(await h5desk(['ls', file])).toMatchObject({ status: 0 });
    expect([valuesIn(file), journalsIn(folder)]).toEqual(['0 0', []]);
  });

  it.each([
    ['keep', '7 5'],
    ['roll-back', '0 0'],
  ])(
    'waits for the choice to %s where another program has written since',
    async (choice, values) => {
      const { folder, file } = halfSaved();
      withH5py(file, 'a', 'f["x"][-1] = 5');
      const before = hashOf(file);

      await expect(startEngine().open(file)).rejects.toMatchObject({ code: 'interruptedSave' });
      expect(hashOf(file)).toBe(before);

      expect(await h5desk(['recover', file, choice])).toMatchObject({ status: 0 });
      expect([valuesIn(file), journalsIn(folder)]).toEqual([values, []]);
    },
  );

  it('is left alone, with its file, if a newer release wrote it', async () => {
    const { folder, file } = halfSaved();
    const journal = join(folder, journalsIn(folder)[0]);
    writeFileSync(journal, readFileSync(journal).fill(9, 8, 9));

    await expect(startEngine().open(file)).rejects.toThrow('written by a newer H5Desk');
    expect([valuesIn(file), journalsIn(folder).length]).toEqual(['7 0', 1]);
  });
});
