import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * Searched for, because this file is also bundled into `dist/`, at another depth.
 *
 * @param {string} folder
 * @returns {string}
 */
function packageRoot(folder) {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error("H5Desk's package.json is missing");

  return packageRoot(dirname(folder));
}

function userCaches() {
  switch (process.platform) {
    case 'win32':
      return process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
    case 'darwin':
      return join(homedir(), 'Library', 'Caches');
    default:
      return process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  }
}

export const root = packageRoot(dirname(fileURLToPath(import.meta.url)));
export const dist = join(root, 'dist');

/** Outside the checkout, so that a fresh clone starts warm. */
export const cache = resolve(process.env.H5DESK_CACHE || join(userCaches(), 'h5desk'));

/** npm runs scripts in the package's folder, but arguments are relative to where they were typed. */
export const typedIn = process.env.INIT_CWD ?? process.cwd();
