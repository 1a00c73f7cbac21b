import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cargo, cargoTarget, crateFingerprint, prepareCargo } from './cargo.mjs';
import { fingerprint, stampMatches } from './fingerprint.mjs';
import { dist } from './locations.mjs';
import { capture, run } from './programs.mjs';
import { replaceFile } from './publish.mjs';
import { reasonOf, step } from './report.mjs';

const addon = join(dist, 'h5desk.node');
const stamp = join(dist, '.stamps', 'native');

/** The engine shows this text to say why files open read-only. */
const errorFile = join(dist, 'native-error.txt');

const HOW_TO_GET_EDITING =
  'To get editing, install a current Rust (https://rustup.rs), a C and C++ compiler and make, ' +
  'then run `npm run build`.';

function libraryName() {
  if (process.platform === 'win32') return 'h5desk_native.dll';

  return `libh5desk_native.${process.platform === 'darwin' ? 'dylib' : 'so'}`;
}

/** @param {{ ok: boolean, output: string }} rust What `cargo --version` gave. */
async function compile(rust) {
  if (!rust.ok) throw new Error(`Rust is not installed or does not run (${rust.output.trim()}).`);

  await step('Building the native module (minutes the first time, for HDF5)', async () => {
    await run(cargo, ['build', '--release', '--quiet'], await prepareCargo());
    await replaceFile(addon, await readFile(join(cargoTarget, 'release', libraryName())));
  });
}

/**
 * Builds `dist/h5desk.node` if its sources have changed.
 *
 * @param {{ retry: boolean }} options A build can take minutes to fail. Without `retry`, a failure
 *   stands until the sources or the tools change.
 * @returns {Promise<string | undefined>} Why there is no native module, if there is none.
 */
export async function ensureNative({ retry }) {
  const sources = crateFingerprint();
  if (existsSync(addon) && stampMatches(stamp, sources)) return undefined;

  const [rust, ...otherTools] = await Promise.all([
    capture(cargo, ['--version']),
    capture(process.env.CC || 'cc', ['--version']),
    capture('make', ['--version']),
  ]);
  const attempt = fingerprint([], [sources, ...[rust, ...otherTools].map(({ output }) => output)]);
  if (!retry && existsSync(errorFile) && stampMatches(stamp, attempt)) {
    return (await readFile(errorFile, 'utf8')).trimEnd();
  }

  try {
    await compile(rust);
    await rm(errorFile, { force: true });
    await replaceFile(stamp, sources);

    return undefined;
  } catch (error) {
    const problem = `The native module could not be built. ${HOW_TO_GET_EDITING}\n${reasonOf(error)}`;

    // An addon from older sources would not match the engine.
    await rm(addon, { force: true });
    await replaceFile(errorFile, `${problem}\n`);
    await replaceFile(stamp, attempt);

    return problem;
  }
}

/**
 * For tests and benchmarks, which would prove little in read-only mode.
 *
 * @returns {Promise<void>}
 */
export async function requireNative() {
  const problem = await ensureNative({ retry: true });
  if (problem) throw new Error(problem);
}
