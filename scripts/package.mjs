// npm run package [-- --quick FOLDER]. With --quick, Linux gets only an uncompressed .deb, in that folder.

import { existsSync, readFileSync } from 'node:fs';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { writeArchive, writeDeb } from './package/linux.mjs';
import { writeNotices } from './package/notices.mjs';
import { ensureBundles } from './setup/bundles.mjs';
import { electronLaunch } from './setup/electron.mjs';
import { cache, root } from './setup/locations.mjs';
import { requireNative } from './setup/native.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { run } from './setup/programs.mjs';
import { reasonOf, runScript, say, step } from './setup/report.mjs';

const APPIMAGE_TIMEOUT_MS = 5 * 60_000;

/**
 * @param {string[]} args
 * @param {number} [timeout]
 */
function electronBuilder(args, timeout) {
  const program = join(root, 'node_modules', 'electron-builder', 'cli.js');
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' };
  return run(process.execPath, [program, '--publish=never', ...args], { env, timeout });
}

/**
 * The fallback Electron goes in without the stand-in for a default app.
 *
 * @param {string} runtime
 * @param {string} version
 * @param {string[]} args
 */
async function buildOnFallback(runtime, version, args) {
  const copy = await mkdtemp(join(cache, '.staging-'));
  try {
    await cp(runtime, copy, {
      recursive: true,
      filter: (path) => path !== join(runtime, 'resources', 'app'),
    });
    await electronBuilder([`-c.electronDist=${copy}`, `-c.electronVersion=${version}`, ...args]);
  } finally {
    await rm(copy, { recursive: true });
  }
}

await runScript(async () => {
  const { quick } = parseArgs({ options: { quick: { type: 'string' } } }).values;
  await ensureNpmPackages();
  const [{ executable, fallback }] = await Promise.all([
    electronLaunch(),
    requireNative(),
    ensureBundles(),
  ]);
  await writeNotices();

  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const about = /** @type {import('./package/linux.mjs').About} */ (manifest);
  const output = resolve(quick ?? join(root, 'release'));
  const name = `h5desk-${about.version}${fallback ? `-old-electron-${fallback}` : ''}-linux-${process.arch}`;

  const args = [`-c.directories.output=${output}`];
  const official = executable.replace(/[\\/](Electron\.app[\\/].*|[^\\/]*)$/, '');
  await step('Packing the app', async () => {
    await (fallback
      ? buildOnFallback(dirname(executable), fallback, args)
      : electronBuilder([`-c.electronDist=${official}`, ...args]));
  });

  if (process.platform === 'linux') {
    const app = join(
      output,
      process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
    );
    if (!existsSync(app)) throw new Error(`electron-builder did not make ${app}`);

    await step(`Writing ${name}.deb`, () =>
      writeDeb(app, join(output, `${name}.deb`), about, quick !== undefined),
    );
    if (quick !== undefined) return 0;

    await step(`Writing ${name}.tar.gz`, () => writeArchive(app, join(output, `${name}.tar.gz`)));
    const wanted = [
      '--linux',
      'AppImage',
      '--prepackaged',
      app,
      `-c.artifactName=${name}.AppImage`,
    ];
    await step(`Writing ${name}.AppImage`, () =>
      electronBuilder([...wanted, ...args], APPIMAGE_TIMEOUT_MS),
    ).catch((/** @type {unknown} */ error) =>
      say(
        `There is no AppImage, most likely since its tools could not be downloaded: ${/⨯.*/.exec(reasonOf(error))?.[0] ?? reasonOf(error)}`,
      ),
    );
  }

  say(`The packages are in ${output}`);
  return 0;
});
