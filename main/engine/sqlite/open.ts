import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import type Sqlite from 'better-sqlite3';

import { Fault } from '../../../protocol/fault';
import { builtFile } from '../hdf5/built-file';

const load = createRequire(import.meta.url);

/**
 * better-sqlite3 13 needs Node 22, and on Node 20 ends the process instead of throwing. There,
 * set-up builds version 12. The fallback Electron is that old too, and brings a release of its own.
 */
function release(): [name: string, nativeBinding?: string] {
  if (Number.parseInt(process.versions.node) >= 22) return ['better-sqlite3'];

  const { resourcesPath } = process as { resourcesPath?: string };
  const folder = resourcesPath
    ? join(resourcesPath, 'better-sqlite3')
    : builtFile('better-sqlite3');
  if (existsSync(folder)) return [folder, join(folder, 'build/Release/better_sqlite3.node')];
  throw new Fault(
    'SQLite is not built for this Node; run "npm run build", or use Node 22 or later',
  );
}

export function openSqlite(file: string, options: Sqlite.Options = {}): Sqlite.Database {
  const [name, nativeBinding] = release();
  return new (load(name) as typeof Sqlite)(file, { ...options, nativeBinding });
}
