import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './locations.mjs';

/**
 * @param {string} path Relative to the checkout.
 * @returns {string[]}
 */
function filesAt(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [path];

  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesAt(`${path}/${name}`));
}

/**
 * Hashes content, since a clone or a change of branch makes modification times meaningless.
 *
 * @param {string[]} paths Files and folders, relative to the checkout.
 * @param {string[]} [facts] Anything else that the result depends on.
 * @returns {string}
 */
export function fingerprint(paths, facts = []) {
  const hash = createHash('sha256').update(JSON.stringify(facts));

  for (const file of paths.flatMap(filesAt)) {
    const content = readFileSync(join(root, file));
    hash.update(`${file}\0${content.length}\0`).update(content);
  }

  return hash.digest('hex').slice(0, 16);
}

/**
 * @param {string} stamp A file that records the fingerprint of an earlier run.
 * @param {string} expected
 * @returns {boolean}
 */
export function stampMatches(stamp, expected) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === expected;
}
