import type { Database } from 'better-sqlite3';
import { z } from 'zod';

import {
  bookmarkSchema,
  defaultSettings,
  locationSchema,
  settingsSchema,
  type Bookmark,
  type KeptQueries,
  type Location,
  type Settings,
} from '../../../protocol/bridge';
import { Fault } from '../../../protocol/fault';
import { targetSchema, type Target } from '../targets';

export const MAX_RECENT_FILES = 12;
const MAX_PAST_QUERIES = 200;

const placementSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
});

export type Placement = z.infer<typeof placementSchema>;

/** What the app remembers between runs. Only a named query is worth an error in the user's way. */
export class AppState {
  constructor(private readonly database: Database | undefined) {}

  settings(): Settings {
    const entries = Object.entries(defaultSettings).map(([name, fallback]) => {
      const schema = settingsSchema.shape[name as keyof Settings];
      return [name, schema.safeParse(this.read(name)).data ?? fallback];
    });
    return settingsSchema.parse(Object.fromEntries(entries));
  }

  changeSettings(changes: Partial<Settings>): void {
    for (const [name, value] of Object.entries(changes)) this.write(name, value);
  }

  placement(): Placement | undefined {
    return placementSchema.safeParse(this.read('placement')).data;
  }

  setPlacement(placement: Placement): void {
    this.write('placement', placement);
  }

  /** The files and tabs of each window, that in front first. */
  lastWindows(): Target[][] {
    const targets = z.array(targetSchema).catch([]);
    return [
      targets.parse(this.read('lastOpen')),
      ...z.array(targets).catch([]).parse(this.read('otherWindows')),
    ];
  }

  setLastWindows([front = [], ...others]: Target[][]): void {
    this.write('lastOpen', front);
    this.write('otherWindows', others);
  }

  bookmarks(): Bookmark[] {
    return z.array(bookmarkSchema).catch([]).parse(this.read('bookmarks'));
  }

  setBookmark(bookmark: Bookmark, isOn: boolean): void {
    const others = this.bookmarks().filter(
      ({ file, path }) => file !== bookmark.file || path !== bookmark.path,
    );
    this.write('bookmarks', isOn ? [...others, bookmark] : others);
  }

  locations(): Location[] {
    return z.array(locationSchema).catch([]).parse(this.read('locations'));
  }

  setLocation(name: string, url: string | null): void {
    const others = this.locations().filter((one) => one.name !== name);
    this.write('locations', url === null ? others : [...others, { name, url }]);
  }

  recentFiles(): string[] {
    return this.latest('recent_file', 'file');
  }

  addRecentFile(file: string): void {
    this.addLatest('recent_file', 'file', file, MAX_RECENT_FILES);
  }

  clearRecentFiles(): void {
    this.run('DELETE FROM recent_file');
  }

  queries(): KeptQueries {
    const query = 'SELECT name, sql FROM named_query ORDER BY name COLLATE NOCASE';
    const named = this.attempt((database) =>
      database.prepare<[], KeptQueries['named'][number]>(query).all(),
    );
    return { named: named ?? [], history: this.latest('query_history', 'sql') };
  }

  noteQuery(sql: string): void {
    this.addLatest('query_history', 'sql', sql, MAX_PAST_QUERIES);
  }

  clearQueryHistory(): void {
    this.run('DELETE FROM query_history');
  }

  nameQuery(name: string, sql: string): void {
    if (!this.database || this.database.memory)
      throw new Fault('The query cannot be kept, since the app state cannot be written');
    this.database.prepare('REPLACE INTO named_query (name, sql) VALUES (?, ?)').run(name, sql);
  }

  forgetQuery(name: string): void {
    this.run('DELETE FROM named_query WHERE name = ?', name);
  }

  private latest(table: string, column: string): string[] {
    const query = `SELECT ${column} FROM ${table} ORDER BY turn DESC`;
    return this.attempt((database) => database.prepare(query).pluck().all().map(String)) ?? [];
  }

  private addLatest(table: string, column: string, value: string, most: number): void {
    this.run(`REPLACE INTO ${table} (${column}) VALUES (?)`, value);
    this.run(
      `DELETE FROM ${table} WHERE turn NOT IN (SELECT turn FROM ${table} ORDER BY turn DESC LIMIT ?)`,
      most,
    );
  }

  private read(name: string): unknown {
    return this.attempt((database): unknown => {
      const text = database.prepare('SELECT value FROM setting WHERE name = ?').pluck().get(name);
      return typeof text === 'string' ? JSON.parse(text) : undefined;
    });
  }

  private write(name: string, value: unknown): void {
    this.run('REPLACE INTO setting (name, value) VALUES (?, ?)', name, JSON.stringify(value));
  }

  private run(statement: string, ...values: (string | number)[]): void {
    this.attempt((database) => database.prepare(statement).run(...values));
  }

  private attempt<Result>(work: (database: Database) => Result): Result | undefined {
    try {
      return this.database && work(this.database);
    } catch (error) {
      console.warn('The app state could not be read or written:', error);
      return undefined;
    }
  }
}
