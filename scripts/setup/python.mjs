// The Python libraries that judge the tests. The app itself needs no Python.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprint } from './fingerprint.mjs';
import { cache } from './locations.mjs';
import { capture, run } from './programs.mjs';
import { ensureFolder } from './publish.mjs';
import { step } from './report.mjs';

/** @typedef {keyof typeof REQUIREMENTS} PythonEnvironment */

const REQUIREMENTS = {
  main: 'test/requirements.txt',
  vaex: 'test/requirements-vaex.txt',
  servers: 'test/requirements-servers.txt',
};

/** Every pin has a wheel for this version. uv downloads it where the machine has another. */
const PYTHON_VERSION = '3.11';
const UV_VERSION = '0.13.15';

const onWindows = process.platform === 'win32';

/** @param {PythonEnvironment} environment */
function folderOf(environment) {
  const pins = fingerprint([REQUIREMENTS[environment]], [PYTHON_VERSION]);

  return join(cache, `python-${environment}-${pins}`);
}

/** @param {string} folder */
function interpreterIn(folder) {
  return onWindows ? join(folder, 'Scripts', 'python.exe') : join(folder, 'bin', 'python');
}

async function ensureUv() {
  if ((await capture('uv', ['--version'])).ok) return 'uv';

  const folder = join(cache, `uv-${UV_VERSION}`);

  await ensureFolder(folder, async (staged) => {
    const python = onWindows ? 'py' : 'python3';
    if (!(await capture(python, ['-m', 'pip', '--version'])).ok) {
      throw new Error('Tests need uv, or Python 3 with pip (on Debian: the package python3-pip)');
    }

    await run(python, ['-m', 'pip', 'install', '--target', staged, `uv==${UV_VERSION}`]);
  });

  return join(folder, 'bin', 'uv');
}

/**
 * @param {PythonEnvironment} environment
 * @returns {string} Where its interpreter is once `ensurePython` has run.
 */
export function pythonPath(environment) {
  return interpreterIn(folderOf(environment));
}

/**
 * @param {PythonEnvironment[]} [environments]
 * @returns {Promise<void>}
 */
export async function ensurePython(environments = ['main', 'vaex', 'servers']) {
  for (const environment of environments) {
    const folder = folderOf(environment);
    if (existsSync(folder)) continue;

    await step(`Installing Python packages from ${REQUIREMENTS[environment]}`, () =>
      ensureFolder(folder, async (staged) => {
        const uv = await ensureUv();

        await run(uv, ['venv', '--relocatable', '--python', PYTHON_VERSION, staged]);
        await run(uv, [
          'pip',
          'sync',
          '--python',
          interpreterIn(staged),
          REQUIREMENTS[environment],
        ]);
      }),
    );
  }
}
