import { ensureBundles } from './bundles.mjs';
import { electronLaunch } from './electron.mjs';
import { typedIn } from './locations.mjs';
import { ensureNative } from './native.mjs';
import { ensureNpmPackages } from './npm-packages.mjs';
import { runInForeground } from './programs.mjs';
import { say } from './report.mjs';

/**
 * Builds the app, with or without its native module.
 *
 * @param {object} options
 * @param {boolean} options.retry Whether to try a native build again that failed before.
 * @param {() => Promise<unknown>} options.meanwhile Downloads to overlap with the compile.
 * @param {string[]} [options.bundles]
 * @returns {Promise<void>}
 */
export async function buildApp({ retry, meanwhile, bundles }) {
  await ensureNpmPackages();

  const [problem] = await Promise.all([
    ensureNative({ retry }),
    ensureBundles(bundles),
    meanwhile(),
  ]);
  if (problem) say(`${problem}\nUntil then, files open read-only.`);
}

/**
 * @param {string[]} files
 * @param {Record<string, string>} [variables]
 * @returns {Promise<number>} The app's exit code.
 */
export async function openApp(files, variables) {
  const { executable, args, env } = await electronLaunch();

  say('Opening the window');
  return runInForeground(executable, [...args, ...files], {
    cwd: typedIn,
    env: { ...env, ...variables },
  });
}
