import type { Database } from 'better-sqlite3';
import { z } from 'zod';

import { defaultSettings, settingsSchema, type Settings } from '../../../protocol/bridge';
import { targetSchema, type Target } from '../targets';

export const MAX_RECENT_FILES = 12;

const placementSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
});

export type Placement = z.infer<typeof placementSchema>;

/** What the app remembers between runs. None of it is worth an error in the user's way. */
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

  /** The files and tabs of the window that was last used. */
  lastOpen(): Target[] {
    return z.array(targetSchema).catch([]).parse(this.read('lastOpen'));
  }

  setLastOpen(targets: Target[]): void {
    this.write('lastOpen', targets);
  }

  recentFiles(): string[] {
    const query = 'SELECT file FROM recent_file ORDER BY turn DESC';
    return this.attempt((database) => database.prepare(query).pluck().all().map(String)) ?? [];
  }

  addRecentFile(file: string): void {
    this.run('REPLACE INTO recent_file (file) VALUES (?)', file);
    this.run(
      'DELETE FROM recent_file WHERE turn NOT IN (SELECT turn FROM recent_file ORDER BY turn DESC LIMIT ?)',
      MAX_RECENT_FILES,
    );
  }

  clearRecentFiles(): void {
    this.run('DELETE FROM recent_file');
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
