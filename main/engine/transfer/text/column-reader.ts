/** Finds the type of one column, and gives it up for a wider one when a cell demands that. */
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { formLabel, type Form } from '../../edits/columns/form';
import type { Warn } from '../importer';
import { columnCalled, type BatchColumn, type Run } from '../rows';
import { cellsOf, readCells, readTexts, type GapWords } from './cells';
import { FLOAT, type Guess } from './guesses';
import { hasLeadingZero, type Evidence, type Mark } from './numbers';
import { cellText, Tag, type NamedSheet } from './sheet';

const SAMPLE_ROWS = 200;
const LIKE_A_VALUE = /^[^\p{L}\d]{0,2}\p{Nd}[\p{Nd}\s.,:/'+-]*(\s?[^\d\s]{1,4})?$/u;
const GAP_WORDS_IN_TEXT = ['NA', 'N/A', '#N/A', 'NULL', 'null', 'NaN'];

export interface Rules {
  gaps: GapWords;
  /** The mark that the file's numbers show, and the one that needs no showing, if any. */
  shownMark: Mark | undefined;
  usualMark: Mark | undefined;
  /** Whether the user has left it to us which words are gaps. */
  guessesGaps: boolean;
}

type Place = (row: number) => string;

export class ColumnReader {
  /** Whether rows of this pass were read in the present way, so that another would change them. */
  private hasRead = false;
  private hasValues = false;
  private evidence: Evidence = { isClear: false, doubtfulRow: -1 };
  private doubt: string | undefined;
  private whyText: string | undefined;
  private gapWord: string | undefined;

  /** With a `forced` form, a cell that fits none of the guesses is an error. */
  constructor(
    private readonly name: string,
    private guesses: Guess[],
    private readonly rules: Rules,
    private readonly forced: Form | undefined,
  ) {}

  beginPass(): void {
    this.hasRead = false;
  }

  read(named: NamedSheet, at: number, place: Place): BatchColumn {
    const { sheet } = named;
    const quote = (row: number): string =>
      `${place(row)} has ${briefJson(cellText(sheet, row, at).trim())}`;
    const [hadRead, hadValues, [held]] = [this.hasRead, this.hasValues, this.guesses];
    const column = (form: Form, run: Run): BatchColumn => ({
      heading: { name: this.name, form },
      run,
      isRevised: hadRead && this.guesses[0] !== held,
    });

    const cells = cellsOf(sheet, at);
    let misfit = -1;
    for (let [guess] = this.guesses; guess; [guess] = this.guesses = this.guesses.slice(1)) {
      if (guess !== held)
        [this.evidence, this.doubt] = [{ isClear: false, doubtfulRow: -1 }, undefined];
      this.evidence.doubtfulRow = -1;

      const attempt = readCells(cells, guess, this.rules.gaps, this.evidence);
      if ('misfit' in attempt) {
        misfit = Math.max(misfit, attempt.misfit);
        continue;
      }
      if (this.evidence.doubtfulRow >= 0) this.doubt ??= quote(this.evidence.doubtfulRow);
      this.hasValues ||= attempt.values > 0;
      this.hasRead ||= attempt.values + attempt.words > 0;
      if (this.hasValues || this.forced) return column(guess.form, attempt.vector);

      return column(FLOAT, {
        values: new Float64Array(sheet.firsts.length).fill(NaN),
        missing: attempt.vector.missing,
      });
    }

    if (misfit >= 0 && this.forced) {
      const text = briefJson(cellText(sheet, misfit, at));
      throw new Fault(
        `${place(misfit)}, ${columnCalled(this.name)}: ${text} cannot be read as ${formLabel(this.forced)}`,
      );
    }
    if (misfit >= 0) this.becomeText(named, at, hadValues, misfit, quote);
    return column({ kind: 'text' }, readTexts(cells, this.rules.gaps, named.hasEmptyText ?? false));
  }

  /** Once all rows are read: tells what the user should know, and fails where only the user can. */
  conclude(warn: Warn): void {
    const [{ mark, order } = { mark: undefined, order: undefined }] = this.guesses;
    const { shownMark, usualMark } = this.rules;
    const subject = `The ${columnCalled(this.name)}`;

    if (this.whyText) warn(`${subject} is text, since ${this.whyText}.`);
    if (this.gapWord)
      warn(
        `${subject} has the word ${this.gapWord}, which is kept as text. It can stand for a missing value (--missing ${this.gapWord}).`,
      );
    if (this.evidence.isClear && mark && mark !== (shownMark ?? usualMark ?? mark))
      warn(
        `${subject} was read with a decimal ${mark === ',' ? 'comma' : 'point'}, unlike the rest of the file.`,
      );
    if (this.evidence.isClear || this.doubt === undefined) return;

    if (order)
      throw new Fault(
        `${columnCalled(this.name)}: ${this.doubt}, and no date shows whether the day or the month comes first; choose the date format (--date-format dmy or mdy)`,
      );
    const isKnown = mark === shownMark || (mark === usualMark && !/,\d{3}"$/.test(this.doubt));
    if (mark && !isKnown)
      throw new Fault(
        `${columnCalled(this.name)}: ${this.doubt}, and no number shows whether that has decimals or thousands; choose the decimal mark (--decimal . or ,)`,
      );
  }

  private becomeText(
    { sheet }: NamedSheet,
    at: number,
    hadValues: boolean,
    misfit: number,
    quote: Place,
  ): void {
    const texts = Array.from(sheet.firsts.subarray(0, SAMPLE_ROWS), (_, row) =>
      cellText(sheet, row, at).trim(),
    ).filter(Boolean);
    if (this.rules.guessesGaps)
      this.gapWord = GAP_WORDS_IN_TEXT.find((word) => texts.includes(word));

    const text = cellText(sheet, misfit, at).trim();
    const isNumeric =
      texts.filter((one) => LIKE_A_VALUE.test(one) || /^(true|false)$/i.test(one)).length >
      texts.length / 2;
    const isClock = texts.every((one) => /^\d\d?:\d\d/.test(one));
    if (!hadValues && (!isNumeric || isClock)) return;

    const cause =
      hasLeadingZero(text) && /^\d+$/.test(text)
        ? ', with a leading zero'
        : /^-?\d{16,}$/.test(text)
          ? ', which would lose digits'
          : /^-?[\d.]+$/.test(text) && sheet.tags[(sheet.firsts[misfit] ?? 0) + at] === Tag.string
            ? ', as text'
            : '';
    this.whyText = quote(misfit) + cause;
  }
}
