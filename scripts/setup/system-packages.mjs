import { capture, run } from './programs.mjs';
import { step } from './report.mjs';

/** These pull in the rest of what Electron links to. */
const ELECTRON_LIBRARIES = {
  'libgtk-3.so.0': 'libgtk-3-0',
  'libnss3.so': 'libnss3',
  'libasound.so.2': 'libasound2',
  'libgbm.so.1': 'libgbm1',
};

/** apt takes one caller at a time. */
let previousInstall = Promise.resolve();

/** @param {string} program */
async function isOnPath(program) {
  return (await capture('sh', ['-c', 'command -v "$0"', program])).ok;
}

/**
 * Debian 13 and Ubuntu 24.04 renamed some libraries for the move to a 64-bit `time_t`.
 *
 * @param {string} name
 */
async function currentName(name) {
  return (await capture('apt-cache', ['show', `${name}t64`])).ok ? `${name}t64` : name;
}

/** @param {string[]} packages */
async function install(packages) {
  if (!(await isOnPath('apt-get'))) {
    throw new Error(`Install your system's match for these Debian packages: ${packages.join(' ')}`);
  }

  if (process.getuid?.() !== 0) {
    const names = await Promise.all(packages.map(currentName));
    throw new Error(`System packages are missing. Run: sudo apt-get install ${names.join(' ')}`);
  }

  await step(`Installing system packages (${packages.join(', ')})`, async () => {
    const patiently = ['-o', 'DPkg::Lock::Timeout=300'];
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };

    // One unreachable source fails the update, though the others may have all that is needed.
    await capture('apt-get', [...patiently, 'update']);

    const names = await Promise.all(packages.map(currentName));
    await run('apt-get', [...patiently, 'install', '-y', '--no-install-recommends', ...names], {
      env,
    });
  });
}

/**
 * @param {() => Promise<string[]>} findMissing
 * @returns {Promise<void>}
 */
async function ensure(findMissing) {
  if (process.platform !== 'linux') return;

  const turn = previousInstall.then(async () => {
    const missing = await findMissing();
    if (missing.length > 0) await install(missing);
  });

  previousInstall = turn.catch(() => undefined);
  await turn;
}

async function missingLibraries() {
  const { ok, output } = await capture('/sbin/ldconfig', ['-p']);

  // Without a loader cache (NixOS) nothing can be told, and Electron will name what it lacks.
  if (!ok) return [];

  return Object.entries(ELECTRON_LIBRARIES)
    .filter(([library]) => !output.includes(`\t${library} `))
    .map(([, name]) => name);
}

/** @returns {Promise<void>} */
export function ensureElectronLibraries() {
  return ensure(missingLibraries);
}

/**
 * All that a window needs on a machine with no desktop, as one install or one command to run.
 *
 * @returns {Promise<void>}
 */
export function ensureHeadlessDesktop() {
  return ensure(async () => {
    const fonts = await capture('fc-list', []);

    return [
      ...(await missingLibraries()),
      ...((await isOnPath('Xvfb')) ? [] : ['xvfb']),
      ...(fonts.ok && fonts.output ? [] : ['fontconfig', 'fonts-dejavu-core']),
    ];
  });
}

/**
 * @param {string} name
 * @param {string} [inPackage] Where that has another name.
 * @returns {Promise<void>}
 */
export async function ensureProgram(name, inPackage = name) {
  if (!(await isOnPath(name))) await ensure(() => Promise.resolve([inPackage]));
}
