// Outputs appear by rename, so neither a running app nor a second set-up sees half of one.

import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/**
 * @param {string} target
 * @param {(staged: string) => Promise<void>} work Gets an unused path on the target's file system.
 */
async function withStaging(target, work) {
  await mkdir(dirname(target), { recursive: true });
  const scratch = await mkdtemp(join(dirname(target), '.staging-'));

  try {
    await work(join(scratch, 'new'));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/**
 * @param {string} file
 * @param {string | Uint8Array} content
 * @param {number} [mode]
 * @returns {Promise<void>}
 */
export function replaceFile(file, content, mode) {
  return withStaging(file, async (staged) => {
    await writeFile(staged, content, { mode });
    await rename(staged, file);
  });
}

/**
 * @param {string} folder
 * @param {(staged: string) => Promise<unknown>} create
 * @returns {Promise<void>}
 */
export function replaceFolder(folder, create) {
  return withStaging(folder, async (staged) => {
    await create(staged);

    if (existsSync(folder)) await rename(folder, `${staged}.replaced`);
    await rename(staged, folder);
  });
}

/**
 * Creates a cache entry unless it exists. Its name must identify its content.
 *
 * @param {string} folder
 * @param {(staged: string) => Promise<unknown>} create May leave scratch files beside `staged`.
 * @returns {Promise<void>}
 */
export async function ensureFolder(folder, create) {
  if (existsSync(folder)) return;

  await withStaging(folder, async (staged) => {
    await create(staged);

    try {
      await rename(staged, folder);
    } catch (error) {
      const madeByAnotherSetUp = existsSync(folder);
      if (!madeByAnotherSetUp) throw error;
    }
  });
}
