import { mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';

import type { Database } from 'better-sqlite3';

import { Fault } from '../../../protocol/fault';
import { migrations } from './migrations';
import { openSqlite } from '../../engine/sqlite/open';

interface Opened {
  /** Missing where not even SQLite itself can be loaded. */
  database: Database | undefined;
  warning?: string;
}

function migrate(database: Database): void {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (version > migrations.length) throw new Error('it was written by a newer H5Desk');

  if (database.pragma('quick_check', { simple: true }) !== 'ok') {
    throw Object.assign(new Error('it is damaged'), { code: 'SQLITE_CORRUPT' });
  }

  // With a write-ahead log, a change of setting does not wait for the disk.
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = NORMAL');
  database.transaction(() => {
    for (const migration of migrations.slice(version)) database.exec(migration);
    database.pragma(`user_version = ${migrations.length}`);
  })();
}

function openMigrated(file: string): Database {
  const database = openSqlite(file);
  try {
    migrate(database);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function isDamage(error: unknown): boolean {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return /^SQLITE_(CORRUPT|NOTADB)/.test(code);
}

function openOrSetAside(file: string): Opened {
  try {
    mkdirSync(dirname(file), { recursive: true });
    return { database: openMigrated(file) };
  } catch (error) {
    if (!isDamage(error)) throw error;

    const kept = `${file}.damaged-${Date.now()}`;
    renameSync(file, kept);
    return { database: openMigrated(file), warning: `${file} was damaged, and is kept as ${kept}` };
  }
}

/** Never fails and never destroys: a file that cannot be used stays, and memory takes its place. */
export function openStateDatabase(file: string): Opened {
  try {
    return openOrSetAside(file);
  } catch (error) {
    const warning = `Settings will not be saved in ${file}: ${Fault.from(error).message}`;
    try {
      return { database: openMigrated(':memory:'), warning };
    } catch {
      return { database: undefined, warning };
    }
  }
}
