import { chmod, copyFile, mkdir, mkdtemp, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { root } from '../setup/locations.mjs';
import { run } from '../setup/programs.mjs';
import { ensureProgram } from '../setup/system-packages.mjs';

/** @typedef {{ version: string, description: string }} About */

const ARCHITECTURES = new Map([['x64', 'amd64']]);
const LIBRARIES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'].map(
  (name) => `${name} | ${name}t64`,
);

/** .hdf and .nc have types of their own in every desktop. */
const MIME_TYPE = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hdf5">
    <comment>HDF5 file</comment>
${['h5', 'hdf5', 'he5', 'nxs', 'h5ad'].map((end) => `    <glob pattern="*.${end}" weight="60"/>`).join('\n')}
  </mime-type>
</mime-info>
`;

/**
 * The native module was linked against this machine's C library.
 *
 * @returns {string}
 */
function libcVersion() {
  const { header } = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (
    process.report.getReport()
  );
  return header.glibcVersionRuntime ?? '2.28';
}

/**
 * Lends the app's folder to `work` under another name, which costs no copy.
 *
 * @param {string} app
 * @param {string} place Where it lies in a temporary folder.
 * @param {(folder: string) => Promise<unknown>} work
 */
async function lending(app, place, work) {
  const folder = await mkdtemp(join(dirname(app), '.staging-'));
  await mkdir(dirname(join(folder, place)), { recursive: true });
  await rename(app, join(folder, place));
  try {
    await work(folder);
  } finally {
    await rename(join(folder, place), app);
    await rm(folder, { recursive: true });
  }
}

/**
 * dpkg's own triggers refresh the menus, the icons and the file types.
 *
 * @param {string} app
 * @param {string} file
 * @param {About} about
 * @param {boolean} isQuick Leaves it uncompressed.
 * @returns {Promise<void>}
 */
export async function writeDeb(app, file, { version, description }, isQuick) {
  await ensureProgram('dpkg-deb', 'dpkg');
  const control = {
    Package: 'h5desk',
    Version: version,
    Architecture: ARCHITECTURES.get(process.arch) ?? process.arch,
    Maintainer: 'The H5Desk authors',
    Section: 'science',
    Priority: 'optional',
    'Installed-Size': Number.parseInt(await run('du', ['-sk', app])),
    Depends: [`libc6 (>= ${libcVersion()})`, 'libstdc++6', ...LIBRARIES].join(', '),
    Recommends: 'libsecret-1-0',
    Description: description,
  };

  await lending(app, 'opt/H5Desk', async (folder) => {
    /** @param {string} path */
    async function placeFor(path) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      return join(folder, path);
    }

    await writeFile(
      await placeFor('DEBIAN/control'),
      Object.entries(control)
        .map(([name, value]) => `${name}: ${value}\n`)
        .join(''),
    );
    await writeFile(await placeFor('usr/share/mime/packages/h5desk.xml'), MIME_TYPE);
    await symlink('../../opt/H5Desk/resources/bin/h5desk', await placeFor('usr/bin/h5desk'));
    for (const [from, to] of Object.entries({
      'assets/h5desk.desktop': 'applications/h5desk.desktop',
      'assets/icon.svg': 'icons/hicolor/scalable/apps/h5desk.svg',
      LICENSE: 'doc/h5desk/copyright',
    }))
      await copyFile(join(root, from), await placeFor(`usr/share/${to}`));

    await run('chmod', ['-R', 'u+w,go=rX', folder]);
    // Where the kernel gives users no namespaces, Chromium's sandbox needs this helper to be root's.
    const helper = join(folder, 'opt/H5Desk/chrome-sandbox');
    await chmod(helper, 0o4755);
    await run('dpkg-deb', [
      '--root-owner-group',
      isQuick ? '-Znone' : '-Zxz',
      ...(isQuick ? [] : ['-z3']),
      '--build',
      folder,
      file,
    ]).finally(() => chmod(helper, 0o755));
  });
}

/**
 * @param {string} app
 * @param {string} file
 * @returns {Promise<void>}
 */
export function writeArchive(app, file) {
  return lending(app, 'H5Desk', (folder) =>
    run('tar', ['--owner=0', '--group=0', '-czf', file, '-C', folder, 'H5Desk']),
  );
}
