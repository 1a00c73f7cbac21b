import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hashOf, scratchFolder, startEngine } from '../engine';
import { python } from '../python';

const scratch = scratchFolder();
const SIZE = 6;

const texts = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.nat(9000).map((length) => 'x'.repeat(length)),
);
const position = fc.nat(SIZE - 1);
const edits = fc.oneof(
  fc.record({ key: fc.constantFrom('plain', 'packed'), at: position, value: fc.integer() }),
  fc.record({ key: fc.constant('words'), at: position, value: texts }),
  fc.record({ key: fc.constant('attributes'), at: position, value: texts }),
);
const actions = fc.oneof(
  { weight: 4, arbitrary: edits },
  { weight: 5, arbitrary: fc.constantFrom('undo', 'undo', 'redo', 'save', 'refused', 'restart') },
);

const ORIGINAL = {
  plain: Array(SIZE).fill(0),
  packed: Array(SIZE).fill(0),
  words: Array(SIZE).fill(''),
  attributes: Array(SIZE).fill(null),
};

function commandFor({ key, at, value }) {
  if (key === 'attributes') return { op: 'setAttribute', path: '/', name: `a${at}`, value };
  return { op: 'set', path: `/${key}`, index: [at], value };
}

async function shownIn(document) {
  const column = async (path) => (await document.rows(path)).flat();
  const attributes = await document.request('readAttributes', { path: '/' });
  return {
    plain: await column('/plain'),
    packed: await column('/packed'),
    words: await column('/words'),
    attributes: ORIGINAL.attributes.map(
      (_, at) => attributes.find(({ name }) => name === `a${at}`)?.value ?? null,
    ),
  };
}

/** Plays the actions on the file and on a list of plain states. `onSave` gets each state that is saved. */
async function play(file, script, onSave) {
  const recoveryFolder = `${file}.recovery`;
  let document = await startEngine({ recoveryFolder }).open(file);
  let [states, now, saved] = [[ORIGINAL], 0, ORIGINAL];
  const original = hashOf(file);
  let onDisk = original;

  for (const action of script) {
    if (action === 'undo' || action === 'redo') {
      const next = now + (action === 'undo' ? -1 : 1);
      if (states[next]) await document.request(action);
      else await expect(document.request(action)).rejects.toThrow(`nothing to ${action}`);
      now = states[next] ? next : now;
    } else if (action === 'refused') {
      await expect(document.edit(commandFor({ key: 'plain', at: 0, value: 0.5 }))).rejects.toThrow(
        'whole number',
      );
    } else if (action === 'save') {
      await document.request('save');
      [saved, onDisk] = [states[now], hashOf(file)];
      onSave(saved);
    } else if (action === 'restart') {
      // Without unsaved edits there is nothing to recover, and History ends with the engine.
      if (states[now] === saved) continue;
      await document.abandon();
      document = await startEngine({ recoveryFolder }).open(file);
    } else {
      await document.edit(commandFor(action));
      const { key, at, value } = action;
      states = [
        ...states.slice(0, now + 1),
        { ...states[now], [key]: states[now][key].with(at, value) },
      ];
      now++;
    }

    expect(await shownIn(document)).toEqual(states[now]);
    expect(hashOf(file)).toBe(onDisk);
  }

  await document.request('goToStep', { position: 0 });
  await document.request('save');
  await document.request('close');
  expect(hashOf(file)).toBe(original);
}

it.each(['earliest', 'latest'])(
  'edits, undos, redos, saves and restarts follow a plain model (%s format)',
  async (format) => {
    const start = join(scratch, `${format}.h5`);
    python(
      `
import sys, h5py
with h5py.File(sys.argv[1], "w", libver=sys.argv[2]) as f:
    f.create_dataset("plain", (${SIZE},), "<i4")
    f.create_dataset("packed", (${SIZE},), ">i4", chunks=(2,), compression="gzip")
    f.create_dataset("words", (${SIZE},), h5py.string_dtype())`,
      [start, format],
    );

    const saves = new Map();
    let runs = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(actions, { maxLength: 30, size: 'max' }), (script) => {
        const file = `${start}-${runs++}`;
        copyFileSync(start, file);
        return play(file, script, (state) => {
          const copy = `${file}-save-${saves.size}`;
          copyFileSync(file, copy);
          saves.set(copy, state);
        });
      }),
      { seed: 4, numRuns: 40 },
    );

    const read = python(
      `
import sys, json, h5py
def state(f):
    return {"plain": f["plain"][:].tolist(), "packed": f["packed"][:].tolist(), "words": f["words"].asstr()[:].tolist(),
            "attributes": [f.attrs.get(f"a{at}") for at in range(${SIZE})]}
print(json.dumps([state(h5py.File(path)) for path in sys.argv[1:]]))`,
      [...saves.keys()],
    );
    expect(JSON.parse(read)).toEqual([...saves.values()]);
    expect(new Set([...saves.keys()].map((copy) => statSync(copy).size)).size).toBeGreaterThan(3);
  },
);
