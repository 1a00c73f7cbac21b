/** One column of a sheet, read in one way. */
import type { Vector } from '../../../../protocol/column';
import type { Texts } from '../../edits/columns/texts';
import { NOT_A_TIME } from '../../tables/arrays/times';
import { gatherTexts } from '../rows';
import type { Guess } from './guesses';
import type { Evidence } from './numbers';
import { Tag, type Sheet } from './sheet';

/** Unless the user lists others, these are gaps in any column but one of text, where "NA" may be Namibia. */
export const USUAL_GAPS = [
  'NA',
  'N/A',
  'n/a',
  'na',
  '#N/A',
  '<NA>',
  'NULL',
  'null',
  'None',
  'NaN',
  'nan',
  'NAN',
  '-nan',
  'NaT',
  '\\N',
];

export class Words {
  private readonly words: Set<string>;
  /** A bit for each length, which spares most cells from becoming strings. */
  private readonly lengths: number;

  constructor(words: string[]) {
    this.words = new Set(words);
    this.lengths = words.reduce((bits, word) => bits | (1 << Buffer.byteLength(word)), 0);
  }

  has(bytes: Buffer, start: number, end: number): boolean {
    return (
      (this.lengths & (1 << (end - start))) !== 0 &&
      this.words.has(bytes.toString('utf8', start, end))
    );
  }
}

export interface GapWords {
  /** Gaps before anything else is tried. */
  given: Words;
  /** Gaps where they are no value. */
  usual: Words;
}

export type Attempt = { vector: Vector; values: number; words: number } | { misfit: number };

export function readCells(
  sheet: Sheet,
  at: number,
  guess: Guess,
  gaps: GapWords,
  evidence: Evidence,
): Attempt {
  const { bytes, bounds, tags, firsts, widths } = sheet;
  const { values, put } = guess.slots(firsts.length, evidence);
  const { kind } = guess.form;
  const isTime = kind === 'time' || kind === 'duration';

  let missing: Uint8Array | undefined;
  let [found, words] = [0, 0];
  for (let row = 0; row < firsts.length; row++) {
    const field = (firsts[row] as number) + at;
    const tag = at < (widths[row] as number) ? (tags[field] as number) : Tag.absent;
    let start = bounds[field] as number;
    let end = tag === Tag.absent ? start : (bounds[field + 1] as number);
    while (start < end && bytes[start] === 32) start++;
    while (start < end && bytes[end - 1] === 32) end--;

    if (start < end && !gaps.given.has(bytes, start, end)) {
      // JSON has no other way to write the floats that are no numbers.
      const isRead =
        tag !== Tag.string ||
        isTime ||
        (kind === 'float' && /^(NaN|-?Infinity)$/.test(bytes.toString('latin1', start, end)));
      if (isRead && put(bytes, start, end, tag, row)) {
        found++;
        continue;
      }
      if (!isRead || (tag === Tag.string && isTime) || !gaps.usual.has(bytes, start, end))
        return { misfit: row };
      words++;
    } else if (
      start === end &&
      tag !== Tag.absent &&
      (tag !== Tag.plain || bounds[field + 1] !== bounds[field])
    )
      words++;

    (missing ??= new Uint8Array(firsts.length))[row] = 1;
    if (kind === 'float') values[row] = NaN;
    else if (isTime) values[row] = NOT_A_TIME;
    else values[row] = kind === 'boolean' ? 0 : 0n;
  }
  return { vector: { values, missing }, values: found, words };
}

export function readTexts(
  sheet: Sheet,
  at: number,
  { given }: GapWords,
  hasEmptyText: boolean,
): Texts {
  const { bytes, bounds, tags, firsts, widths } = sheet;
  const [starts, ends] = [new Uint32Array(firsts.length), new Uint32Array(firsts.length)];

  let missing: Uint8Array | undefined;
  for (let row = 0; row < firsts.length; row++) {
    const field = (firsts[row] as number) + at;
    const tag = at < (widths[row] as number) ? tags[field] : Tag.absent;
    const start = bounds[field] as number;
    const end = tag === Tag.absent ? start : (bounds[field + 1] as number);

    const isEmptyText = tag === Tag.string || (tag === Tag.quoted && hasEmptyText);
    if (start === end ? isEmptyText : !given.has(bytes, start, end)) {
      starts[row] = start;
      ends[row] = end;
    } else (missing ??= new Uint8Array(firsts.length))[row] = 1;
  }
  return gatherTexts(bytes, starts, ends, missing);
}
