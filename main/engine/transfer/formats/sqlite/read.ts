import { numberText } from '../../../../../protocol/json';
import { quotedName } from '../../../../../protocol/sql-text';
import { openSqlite } from '../../../sqlite/open';
import type { Importer } from '../../importer';
import { columnCalled, distinctNames } from '../../rows';
import { withPoint } from '../../text/lines';
import { SheetBuilder, Tag, type Cell, type NamedSheet } from '../../text/sheet';

type Stored = null | bigint | number | string | Buffer;

function cellOf(value: Stored, isBoolean: boolean): Cell | undefined {
  if (value === null) return undefined;
  if (typeof value === 'string') return [Tag.string, value];
  if (typeof value === 'object') return [Tag.string, value.toString('hex')];
  if (typeof value === 'number') return [Tag.value, withPoint(numberText(value))];
  return [
    Tag.value,
    isBoolean && value >= 0n && value <= 1n ? String(value === 1n) : String(value),
  ];
}

/** A column of SQLite may hold values of any type, whatever it is declared as. */
export const readSqlite: Importer = async function* (file, reading) {
  const database = openSqlite(file, { readonly: true, fileMustExist: true });
  try {
    database.pragma('trusted_schema = OFF');
    const tables = database
      .prepare<[], string>(
        "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND substr(name, 1, 7) != 'sqlite_' ORDER BY type, rowid",
      )
      .pluck()
      .all();
    const table = quotedName(tables[reading.choose(tables, 'table')] ?? '');

    const total = database.prepare<[], number>(`SELECT count(*) FROM ${table}`).pluck().get() ?? 0;
    const select = database.prepare<[], Stored[]>(`SELECT * FROM ${table}`).raw().safeIntegers();
    const declared = select.columns();
    const columns = distinctNames(declared.map(({ name }) => name || 'column')).map((name, at) => ({
      name,
      at,
    }));
    const areBooleans = declared.map(({ type }) => /^bool/i.test(type ?? ''));

    const builder = new SheetBuilder();
    const take = (): NamedSheet => ({ kind: 'sheet', sheet: builder.take(), columns, unit: 'row' });
    let line = 0;
    for (const row of select.iterate()) {
      builder.add(
        row.map((value, at) => cellOf(value, areBooleans[at] ?? false)),
        ++line,
      );
      const blob = row.findIndex((value) => value instanceof Buffer);
      if (blob >= 0)
        reading.warn(
          `The ${columnCalled(columns[blob]?.name ?? '')} has binary values, which become text of hex digits.`,
        );
      if (!builder.isFull) continue;

      reading.share = line / total;
      yield take();
      await reading.job.pause();
    }
    yield take();
  } finally {
    database.close();
  }
};
