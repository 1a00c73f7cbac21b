/** The place that something is written to: a path, or the address of an object. */

import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

import { isUrl } from '../../../protocol/address';
import { admit } from '../remote/access';
import { refuseIfUnwritable, statObject } from '../remote/objects';
import { fileIdOf, statIfThere } from './file-identity';

/** The file that a path names, through any symbolic links, whether or not it exists yet. */
export function realTarget(path: string): string {
  if (isUrl(path)) {
    refuseIfUnwritable(path);
    return admit(path);
  }
  const full = resolve(path);
  return statIfThere(full) ? realpathSync(full) : join(realpathSync(dirname(full)), basename(full));
}

/** 0 where there is nothing. */
export async function sizeAt(path: string): Promise<number> {
  return Number((isUrl(path) ? await statObject(path) : statIfThere(path))?.size ?? 0);
}

/** As a document has it for its `fileId`. */
export function idAt(path: string): string | undefined {
  if (isUrl(path)) return admit(path);
  const stats = statIfThere(path);
  return stats && fileIdOf(stats);
}
