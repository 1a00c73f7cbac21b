import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve, win32 } from 'node:path';

import { LRUCache } from 'lru-cache';

import { isUrl } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import { openSource, type Reader } from './open-source';
import type { Source } from './source';
import { systemFault } from './system-fault';

const MOST_OPEN = 32;

/** Even looking at such a path would make Windows contact the host that it names. */
export function refuseNetworkPath(name: string): void {
  if (/^[\\/]{2}/.test(name) && process.platform === 'win32') {
    throw new Fault(`${name} is a network path, which a file is not allowed to lead to`);
  }
}

/** A link causes no request, and what comes from a server has no say over the files on this machine. */
export function refuseIfRemote(holder: string, name: string): void {
  if (isUrl(holder) || isUrl(name))
    throw new Fault(`${name} is another file, and links to or from remote files are not followed`);
}

/** Where HDF5 looks for a file that `holder` names: beside it, also once both have moved. */
export function findLinkedFile(holder: string, name: string): string {
  refuseIfRemote(holder, name);
  refuseNetworkPath(name);

  const folder = dirname(holder);
  const moved = win32.isAbsolute(name) ? [resolve(folder, win32.basename(name))] : [];
  const found = [resolve(folder, name), ...moved].find((candidate) => existsSync(candidate));
  if (!found) throw new Fault(`the file ${name} is missing`, { code: 'notFound' });
  return realpathSync(found);
}

/** The files that links lead to, of which only those used last stay open. */
export class LinkedFiles {
  private readonly sources = new LRUCache<string, Promise<Source>>({
    max: MOST_OPEN,
    dispose: (opening) => void opening.then((source) => source.close()).catch(() => undefined),
  });

  source(file: string, reader: Reader): Promise<Source> {
    const key = `${reader}:${file}`;
    let opening = this.sources.get(key);
    if (!opening) {
      opening = openSource(file, reader).catch((error: unknown) => {
        throw systemFault(error).at(`cannot open ${file}`);
      });
      this.sources.set(key, opening);
    }
    return opening;
  }

  close(): void {
    this.sources.clear();
  }
}
