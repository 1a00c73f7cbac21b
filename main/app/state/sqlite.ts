import { createRequire } from 'node:module';
import { join } from 'node:path';

import type Sqlite from 'better-sqlite3';

const load = createRequire(import.meta.url);

/**
 * better-sqlite3 13 needs Node 22, and on Node 20 ends the process instead of throwing. The
 * fallback Electron is that old, and brings a release of its own.
 */
export function openSqlite(file: string): Sqlite.Database {
  if (Number.parseInt(process.versions.node) >= 22) {
    return new (load('better-sqlite3') as typeof Sqlite)(file);
  }

  const folder = join(process.resourcesPath, 'better-sqlite3');
  const nativeBinding = join(folder, 'build/Release/better_sqlite3.node');
  return new (load(folder) as typeof Sqlite)(file, { nativeBinding });
}
