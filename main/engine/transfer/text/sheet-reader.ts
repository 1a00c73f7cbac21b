import type { ImportOptions } from '../../../../protocol/transfer';
import type { Form } from '../../edits/columns/form';
import type { Reading } from '../importer';
import type { Batch } from '../rows';
import { USUAL_GAPS, Words } from './cells';
import { ColumnReader, type Rules } from './column-reader';
import { allGuesses, guessesFor } from './guesses';
import { markShownBy, type Mark } from './numbers';
import { cellText, Tag, type NamedSheet } from './sheet';

const SAMPLE_CELLS = 5000;

/** Where values of the file have a decimal comma, the separator is rarely a comma too. */
function rulesFor({ sheet, columns, separator }: NamedSheet, { missing }: ImportOptions): Rules {
  const votes = { '.': 0, ',': 0 };
  const rows = Math.min(sheet.firsts.length, Math.ceil(SAMPLE_CELLS / columns.length));
  for (let row = 0; row < rows; row++) {
    for (const { at } of columns) {
      const isWritten = (sheet.tags[(sheet.firsts[row] ?? 0) + at] ?? Tag.absent) <= Tag.quoted;
      const mark = isWritten ? markShownBy(cellText(sheet, row, at).trim()) : undefined;
      if (mark) votes[mark]++;
    }
  }

  const shownMark = votes['.'] + votes[','] === 0 ? undefined : votes[','] > votes['.'] ? ',' : '.';
  return {
    gaps: {
      given: new Words(missing ?? []),
      usual: new Words(missing ? ['NaN', 'nan'] : USUAL_GAPS),
    },
    guessesGaps: !missing && separator !== undefined,
    shownMark,
    usualMark: separator === ';' || shownMark === ',' ? undefined : '.',
  };
}

/** Gives the columns of sheets their types. It remembers them from one pass to the next. */
export class SheetReader {
  private readonly readers = new Map<string, ColumnReader>();
  private rules: Rules | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly forced: Map<string, Form>,
  ) {}

  beginPass(): void {
    for (const reader of this.readers.values()) reader.beginPass();
  }

  read(named: NamedSheet, prefix: string): Batch {
    const { sheet, unit } = named;
    const place = (row: number): string => `${unit} ${sheet.lines[row]}${prefix}`;
    const columns = named.columns.map(({ name, at }) =>
      this.readerOf(name, named).read(named, at, place),
    );
    return { kind: 'batch', count: sheet.firsts.length, columns, place };
  }

  conclude(): void {
    for (const reader of this.readers.values()) reader.conclude(this.reading.warn);
  }

  private readerOf(name: string, named: NamedSheet): ColumnReader {
    const known = this.readers.get(name);
    if (known) return known;

    const { options, detect } = this.reading;
    const rules = (this.rules ??= rulesFor(named, options));
    const likely: Mark = rules.shownMark ?? rules.usualMark ?? ',';
    if (named.separator && (rules.shownMark ?? rules.usualMark)) detect({ decimal: likely });

    const form = this.forced.get(name);
    const guesses = form ? guessesFor(form, options, likely) : allGuesses(options, likely);
    const reader = new ColumnReader(name, guesses, rules, form);
    this.readers.set(name, reader);
    return reader;
  }
}
