// better-sqlite3 13 needs Node 22. For the command line on Node 20, version 12 gets built here.

import { existsSync } from 'node:fs';
import { copyFile, cp, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fingerprint, stampMatches } from './fingerprint.mjs';
import { cache, dist, root } from './locations.mjs';
import { npm } from './programs.mjs';
import { ensureFolder, replaceFile, replaceFolder } from './publish.mjs';
import { reasonOf, say, step } from './report.mjs';

const PACKAGE = 'node_modules/better-sqlite3-node20';
const BINARY = 'better_sqlite3.node';

/** @param {string} staged */
async function install(staged) {
  const cwd = join(dirname(staged), 'package');
  await cp(join(root, PACKAGE), cwd, { recursive: true });

  // Its script downloads a binary, and failing that compiles one, for which Node's own headers do.
  const prefix = dirname(dirname(process.execPath));
  const hasHeaders = existsSync(join(prefix, 'include', 'node', 'node.h'));
  const paths = [join(root, 'node_modules', '.bin'), process.env.PATH];
  const env = {
    ...process.env,
    PATH: paths.join(process.platform === 'win32' ? ';' : ':'),
    ...(hasHeaders && { npm_package_config_node_gyp_nodedir: prefix }),
  };
  await npm(['run', 'install', '--loglevel=error'], { cwd, env });

  await mkdir(staged);
  await copyFile(join(cwd, 'build', 'Release', BINARY), join(staged, BINARY));
}

/**
 * A failure is only told, since all else works without.
 *
 * @returns {Promise<void>}
 */
export async function ensureSqlite() {
  if (Number.parseInt(process.versions.node) >= 22) return;

  const wanted = fingerprint([`${PACKAGE}/package.json`], [process.versions.modules, process.arch]);
  const [folder, stamp] = [join(cache, `sqlite-${wanted}`), join(dist, '.stamps', 'sqlite')];
  const target = join(dist, 'better-sqlite3');
  if (existsSync(target) && stampMatches(stamp, wanted)) return;

  try {
    if (!existsSync(folder))
      await step('Building SQLite for Node 20', () => ensureFolder(folder, install));
    await replaceFolder(target, async (staged) => {
      for (const part of ['package.json', 'LICENSE', 'lib'])
        await cp(join(root, PACKAGE, part), join(staged, part), { recursive: true });
      await cp(join(folder, BINARY), join(staged, 'build', 'Release', BINARY));
    });
    await replaceFile(stamp, wanted);
  } catch (error) {
    say(`The command line will need Node 22 for SQLite files. ${reasonOf(error)}`);
  }
}
