import type Sqlite from 'better-sqlite3';

import { cellValue } from '../../../../../protocol/cell';
import type { Vector } from '../../../../../protocol/column';
import { isUrl } from '../../../../../protocol/address';
import { Fault } from '../../../../../protocol/fault';
import { sizeAt } from '../../../document/target';
import { typeOfForm } from '../../../edits/columns/form';
import { flat } from '../../../query/scan/bulk-reader';
import { quotedName } from '../../../../../protocol/sql-text';
import { NANOSECONDS } from '../../../query/term';
import { openSqlite } from '../../../sqlite/open';
import { writeWhole, type Exporter, type Writing } from '../../exporter';
import type { Extract } from '../../extract';
import { formed } from '../../formed';
import type { Warn } from '../../importer';
import { columnCalled, distinctNames, type Heading } from '../../rows';
import { warnOfLosses } from '../../text/lines';

const MOST_COLUMNS = 2000;
const DECLARED = {
  integer: 'INTEGER',
  float: 'REAL',
  boolean: 'BOOLEAN',
  text: 'TEXT',
  time: 'TEXT',
  duration: 'INTEGER',
};

function valueOf({ name, form }: Heading, vector: Vector, row: number, warn: Warn): unknown {
  const value = vector.values[row];
  if (vector.missing?.[row]) return null;
  if (form.kind === 'time') return cellValue(typeOfForm(form), vector, row);
  if (Number.isNaN(value)) warn(`The ${columnCalled(name)} has NaN, which SQLite stores as NULL.`);
  if (form.kind === 'text' || form.kind === 'float') return value;

  const whole = BigInt(value as bigint) * (form.kind === 'duration' ? NANOSECONDS[form.unit] : 1n);
  if (BigInt.asIntN(64, whole) === whole) return whole;
  if (form.kind === 'duration')
    throw new Fault(
      `the ${columnCalled(name)} has a duration that 64 bits of nanoseconds cannot hold`,
    );
  warn(`The ${columnCalled(name)} has integers past SQLite's largest, which are stored as text.`);
  return String(whole);
}

/** In one transaction, which closing the database takes back unless it has ended. */
async function fill(database: Sqlite.Database, extract: Extract, writing: Writing): Promise<void> {
  const { job, warn, options } = writing;
  const { headings, batches } = await formed(extract, job, warn);
  const names = distinctNames(
    headings.map(({ name }) => name),
    (name) => name.toLowerCase(),
  );
  const table = quotedName(options.name);

  const columns = headings.map(({ name, form }, at) => {
    if (names[at] !== name)
      warn(
        `The ${columnCalled(name)} is named ${JSON.stringify(names[at])}, since SQLite ignores case.`,
      );
    if (form.kind === 'duration')
      warn(`The ${columnCalled(name)} has durations, which are stored as integer nanoseconds.`);
    if (form.kind === 'time')
      warn(`The ${columnCalled(name)} has times, which are stored as ISO 8601 text.`);
    // In a column that is declared INTEGER, SQLite would turn a large number's text into a float.
    const isOpen = form.kind === 'integer' && !form.type.signed && form.type.size === 8;
    return `${quotedName(names[at] ?? name)} ${isOpen ? '' : DECLARED[form.kind]}`;
  });
  database.exec('BEGIN IMMEDIATE');
  database.prepare(`CREATE TABLE ${table} (${columns.join(', ')})`).run();

  const insert = database.prepare(`INSERT INTO ${table} VALUES (${names.map(() => '?').join()})`);
  for await (const { count, strips } of batches()) {
    const vectors = strips.map(flat);
    for (let row = 0; row < count; row++) {
      insert.run(headings.map((heading, at) => valueOf(heading, vectors[at] as Vector, row, warn)));
      if (row % 1024 === 0) await job.pause();
    }
  }
  job.signal?.throwIfAborted();
  writing.confirm();
  database.exec('COMMIT');
}

/** A database that exists keeps its other tables. */
export const writeSqlite: Exporter = async (extract, writing) => {
  if (extract.columns.length > MOST_COLUMNS)
    throw new Fault(`a table of SQLite has at most ${MOST_COLUMNS} columns`);
  warnOfLosses(extract, 'SQLite', writing);

  async function fillFile(path: string, isNew: boolean): Promise<void> {
    const database = openSqlite(path, { timeout: 0 });
    try {
      if (isNew) database.pragma('journal_mode = MEMORY');
      await fill(database, extract, writing);
    } catch (error) {
      const fault = Fault.from(error);
      throw /already exists$/.test(fault.message)
        ? new Fault(`${fault.message}; choose another name (--name)`)
        : fault;
    } finally {
      database.close();
    }
  }
  const isThere = (await sizeAt(writing.file)) > 0;
  if (isThere && isUrl(writing.file))
    throw new Fault('a table cannot be added to a remote database; choose a new name');
  await (isThere
    ? fillFile(writing.file, false)
    : writeWhole(writing, (path) => fillFile(path, true)));
};
