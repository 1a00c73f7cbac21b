import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './locations.mjs';
import { npm } from './programs.mjs';
import { step } from './report.mjs';

/** @typedef {{ packages: Record<string, { version?: string, optional?: boolean }> }} Lock */

/** npm's own record of what it installed. */
const installedLock = join(root, 'node_modules', '.package-lock.json');

/** @param {string} file */
function packagesIn(file) {
  /** @type {unknown} */
  const lock = JSON.parse(readFileSync(file, 'utf8'));

  return /** @type {Lock} */ (lock).packages;
}

function matchesLock() {
  const installed = packagesIn(installedLock);

  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(([path, wanted]) =>
    path in installed ? installed[path]?.version === wanted.version : !path || wanted.optional,
  );
}

/** @returns {Promise<void>} */
export async function ensureNpmPackages() {
  const fresh = !existsSync(installedLock);
  if (!fresh && matchesLock()) return;

  // `npm ci` empties node_modules first, which would pull it from under a running app.
  const install = fresh ? ['ci'] : ['install', '--no-save'];

  await step('Installing npm packages', () =>
    npm([...install, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']),
  );
}
