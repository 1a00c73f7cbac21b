/** Many files by one name: `*`, `?` and `[ab]` match, and braces list, as in a shell. */

import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { resolve, sep } from 'node:path';

import braces from 'braces';
import picomatch from 'picomatch';
import { glob } from 'tinyglobby';

import { addressText, isUrl, isWeb, parseAddress } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import type { Many } from '../hdf5/content';
import { sortedNaturally } from '../hdf5/names';
import { listPlace } from './objects';

const MOST_FILES = 100_000;

export interface Matched extends Pick<Many, 'files'> {
  pattern: string;
}

const hasWildcard = (text: string): boolean => /(?<!\\)[*?[]/.test(text);
const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');

/** A name that exists is that file. */
export function isPattern(name: string): boolean {
  if (!isUrl(name)) return /[*?[{]/.test(name) && !existsSync(name);
  const address = parseAddress(name);
  return (isWeb(address) ? /^[^?]*\{[^?]*\}/ : /[*[{]/).test(address.path);
}

function listed(pattern: string): string[] {
  try {
    const options = { expand: true, keepEscaping: true, keepQuotes: true, rangeLimit: MOST_FILES };
    return braces(pattern, options);
  } catch {
    throw new Fault(
      'its braces list more than 100,000 files, or it is longer than 10,000 characters',
    );
  }
}

async function remoteMatches(pattern: string): Promise<string[]> {
  const address = parseAddress(pattern);
  const at = (path: string): string => addressText({ ...address, path });
  const found = [];
  for (const path of listed(address.path)) {
    if (isWeb(address) || !hasWildcard(path)) {
      found.push(at(unescaped(path)));
      continue;
    }

    const start = unescaped(path.replace(/(?<!\\)[*[].*/s, ''));
    const [folder, fits] = [
      address.scheme === 'hdf5' ? start.replace(/[^/]*$/, '') : start,
      picomatch(path, { dot: true }),
    ];
    for (
      let next: string | undefined, more = true;
      more && found.length <= MOST_FILES;
      more = next !== undefined
    ) {
      const page = await listPlace(at(folder), next, true);
      found.push(
        ...page.entries
          .filter(({ url, isFolder }) => !isFolder && fits(parseAddress(url).path))
          .map(({ url }) => url),
      );
      next = page.next;
    }
  }
  return found;
}

async function localMatches(pattern: string): Promise<string[]> {
  const found = [];
  for (const one of listed(pattern))
    found.push(
      ...(hasWildcard(one)
        ? await glob(one, { absolute: true, expandDirectories: false })
        : [unescaped(one)]),
    );
  return Promise.all(
    found.map((file) =>
      realpath(file).catch(() => {
        throw new Fault(`there is no such file or folder as ${file}`, { code: 'notFound' });
      }),
    ),
  );
}

/** In natural order, each named from the folder that holds them all. */
export async function filesMatching(given: string): Promise<Matched> {
  const pattern = isUrl(given) ? given : sep === '/' ? resolve(given) : given;
  const found = sortedNaturally([
    ...new Set(await (isUrl(pattern) ? remoteMatches : localMatches)(pattern)),
  ]);
  if (found.length > MOST_FILES) throw new Fault('at most 100,000 files can be opened as one');

  const paths = found.map((file) =>
    isUrl(file) ? parseAddress(file).path : file.replaceAll(sep, '/'),
  );
  const folder = paths.reduce(
    (common, path) => {
      while (!path.startsWith(common)) common = common.replace(/[^/]*\/$/, '');
      return common;
    },
    paths[0]?.replace(/[^/]*$/, '') ?? '',
  );

  const [first, ...others] = found.map((file, at) => ({
    file,
    name: paths[at]?.slice(folder.length) ?? file,
  }));
  if (!first)
    throw new Fault('there is no such file or folder, and none that matches', { code: 'notFound' });
  return { pattern, files: [first, ...others] };
}
