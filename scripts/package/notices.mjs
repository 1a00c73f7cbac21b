// The licences of all that the app contains: npm packages, and crates with the C libraries in them.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { cargo, prepareCargo } from '../setup/cargo.mjs';
import { dist, root } from '../setup/locations.mjs';
import { run } from '../setup/programs.mjs';
import { replaceFile } from '../setup/publish.mjs';

/**
 * @typedef {{ name: string, version: string, license?: string | null, folder: string, depth: number }} Part
 * @typedef {Record<'dependencies' | 'optionalDependencies' | 'peerDependencies', object | undefined>} Needs
 * @typedef {{ name: string, version: string, license?: string } & Needs} Manifest
 */

const PRODUCT = ['main', 'preload', 'protocol', 'renderer'];
const IMPORT = /(?:from |import |import\(|@import )'((?:@[\w.-]+\/)?\w[\w.-]*)[^']*'/g;
const LICENCE = /^(licen[cs]e|copying|copyright|notice|third-?party-?notices)/i;

/**
 * @template T
 * @param {string} text
 * @returns {T}
 */
function parsed(text) {
  /** @type {unknown} */
  const value = JSON.parse(text);
  return /** @type {T} */ (value);
}

/**
 * @param {string} name
 * @param {string} from
 * @returns {string | undefined}
 */
function folderOf(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return from === root ? undefined : folderOf(name, dirname(from));
}

function npmParts() {
  /** @type {Map<string, Part>} */
  const parts = new Map();

  /**
   * @param {string} name
   * @param {string} from
   */
  function add(name, from) {
    // Electron brings its own notices.
    const folder =
      isBuiltin(name) || /^(electron$|@types\/|typescript$)/.test(name)
        ? undefined
        : folderOf(name, from);
    if (!folder || parts.has(folder)) return;

    /** @type {Manifest} */
    const manifest = parsed(readFileSync(join(folder, 'package.json'), 'utf8'));
    parts.set(folder, { ...manifest, folder, depth: 0 });
    const { dependencies, optionalDependencies, peerDependencies } = manifest;
    for (const other of Object.keys({
      ...dependencies,
      ...optionalDependencies,
      ...peerDependencies,
    }))
      add(other, folder);
  }

  /** @type {Manifest} */
  const own = parsed(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of Object.keys(own.dependencies ?? {})) add(name, root);
  for (const folder of PRODUCT) {
    for (const file of readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })) {
      const text = /\.(tsx?|css)$/.test(file) ? readFileSync(join(root, folder, file), 'utf8') : '';
      for (const [, name = ''] of text.matchAll(IMPORT)) add(name, root);
    }
  }
  return [...parts.values()];
}

/** @returns {Promise<Part[]>} */
async function crates() {
  const options = await prepareCargo();
  const [, host = ''] = /host: (\S+)/.exec(await run(cargo, ['-vV'], options)) ?? [];
  const args = ['metadata', '--quiet', '--locked', '--format-version=1', '--filter-platform', host];

  /** @type {{ packages: (Omit<Part, 'folder' | 'depth'> & { manifest_path: string, source: string | null })[] }} */
  const { packages } = parsed(await run(cargo, args, options));
  return packages
    .filter(({ source }) => source !== null)
    .map((crate) => ({
      ...crate,
      folder: dirname(crate.manifest_path),
      depth: /-(src|sys)$/.test(crate.name) ? 4 : 0,
    }));
}

/**
 * @param {string} folder
 * @param {number} depth
 * @returns {string[]}
 */
function textsIn(folder, depth) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return depth > 0 ? textsIn(path, depth - 1) : [];
    return LICENCE.test(entry.name) || /licenses$/i.test(folder)
      ? [readFileSync(path, 'utf8').trim()]
      : [];
  });
}

/**
 * Parts with the same text share it.
 *
 * @returns {Promise<void>}
 */
export async function writeNotices() {
  /** @type {Map<string, Set<string>>} */
  const holders = new Map();
  for (const { name, version, license, folder, depth } of [...npmParts(), ...(await crates())]) {
    const texts = textsIn(folder, depth);
    for (const text of texts.length > 0
      ? texts
      : [`Under the licence ${license ?? 'that its source names'}.`])
      holders.set(text, (holders.get(text) ?? new Set()).add(`${name} ${version}`));
  }

  const sections = [...holders].map(([text, names]) => `${[...names].join(', ')}\n\n${text}`);
  const head =
    "H5Desk contains the software below. Electron's and Chromium's notices lie beside the program.";
  await replaceFile(
    join(dist, 'THIRD-PARTY-NOTICES.txt'),
    `${[head, ...sections].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`,
  );
}
