/** What a folder may hold if the power fails now: all that was synced, and any part of the rest. */

import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { interceptSteps } from './disk-steps.cjs';

const SECTOR = 512;
const TEARS = 3;

/** Each sector, and the length, is that of one version or of the other. */
function torn(synced, now, seed) {
  const length = Math.max(synced.length, now.length);
  const count = Math.ceil(length / SECTOR) + 1;
  const [picks] = fc.sample(fc.array(fc.boolean(), { minLength: count, maxLength: count }), {
    seed,
    numRuns: 1,
    unbiased: true,
  });

  const bytes = Buffer.alloc(length);
  now.copy(bytes);
  synced.copy(bytes);
  for (let at = 0; at < now.length; at += SECTOR) {
    if (picks[at / SECTOR]) now.copy(bytes, at, at, at + SECTOR);
    else if (at >= synced.length) bytes.fill(0, at, Math.min(length, at + SECTOR));
  }
  return bytes.subarray(0, (picks.at(-1) ? now : synced).length);
}

/** Runs `work`. Gives the images, as lists of names and bytes, of a cut after each of its steps. */
export async function imagesDuring(folder, work) {
  const now = new Map();
  const synced = new Map();
  const images = [];

  function look() {
    const names = readdirSync(folder).map((name) => [name, statSync(join(folder, name)).ino]);
    for (const [name, inode] of names) now.set(inode, readFileSync(join(folder, name)));
    return names;
  }

  let syncedNames = look();
  for (const [inode, bytes] of now) synced.set(inode, bytes);
  const syncedOf = (inode) => synced.get(inode) ?? Buffer.alloc(0);

  const stop = interceptSteps(folder, async ({ name, path, run }) => {
    const result = await run();
    const names = look();
    if (name === 'sync' && path === folder) syncedNames = names;
    else if (name === 'sync') synced.set(statSync(path).ino, readFileSync(path));

    const tears = Array.from(
      { length: TEARS },
      (_, tear) => (inode) => torn(syncedOf(inode), now.get(inode), images.length + tear),
    );
    for (const list of [names, syncedNames]) {
      for (const bytesOf of [(inode) => now.get(inode), syncedOf, ...tears]) {
        images.push({
          after: `${name} of ${path}`,
          files: list.map(([entry, inode]) => [entry, bytesOf(inode)]),
        });
      }
    }
    return result;
  });
  await work().finally(stop);

  return { images, lasting: syncedNames.map(([entry, inode]) => [entry, syncedOf(inode)]) };
}

export function restore(files, scratch) {
  const folder = mkdtempSync(join(scratch, 'image-'));
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  return folder;
}
