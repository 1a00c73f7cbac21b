/** One column of a sheet, read in one way. */
import type { Vector } from '../../../../protocol/column';
import { readUsual } from '../../hdf5/transfer-kernels';
import type { Texts } from '../../edits/columns/texts';
import { NOT_A_TIME } from '../../tables/arrays/times';
import { gatherTexts } from '../rows';
import type { Guess } from './guesses';
import type { Evidence, Slots } from './numbers';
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

  get isEmpty(): boolean {
    return this.words.size === 0;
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

/** Where the cells of one column lie, and their tags. */
export interface Cells {
  bytes: Buffer;
  starts: Uint32Array;
  ends: Uint32Array;
  tags: Uint8Array;
}

/** Fresh memory for each column would cost as much as reading its numbers. */
let room = new Int32Array(0);

/** They hold until the next call. */
export function cellsOf({ bytes, bounds, tags: all, firsts, widths }: Sheet, at: number): Cells {
  const count = firsts.length;
  if (room.length < 2 * count) room = new Int32Array(2 * count);

  const starts = new Uint32Array(room.buffer, 0, count);
  const ends = new Uint32Array(room.buffer, 4 * count, count);
  const tags = new Uint8Array(count);
  for (let row = 0; row < count; row++) {
    const isThere = at < (widths[row] as number);
    const field = ((firsts[row] as number) + at) | 0;
    starts[row] = isThere ? (bounds[field] as number) : 0;
    ends[row] = isThere ? (bounds[field + 1] as number) : 0;
    tags[row] = isThere ? (all[field] as number) : Tag.absent;
  }
  return { bytes, starts, ends, tags };
}

/** Reads what the native module can, and gives the rows that are left. */
function readInBulk(
  { bytes, starts, ends, tags }: Cells,
  { usual, values }: Slots,
  given: Words,
  evidence: Evidence,
): Iterable<number> {
  if (!usual || bytes.length === 0 || starts.length === 0) return starts.keys();

  const has = (tag: Tag): boolean => Buffer.from(tags.buffer).includes(tag);
  const isStandard = usual.kind === 'float' && has(Tag.value);
  const isOther = (row: number): boolean =>
    (tags[row] === Tag.string && usual.kind !== 'time') ||
    (isStandard && tags[row] !== Tag.value) ||
    given.has(bytes, starts[row] as number, ends[row] as number);
  // A cell that is cut to nothing is left.
  const own =
    given.isEmpty && !isStandard && !has(Tag.string)
      ? ends
      : ends.map((end, row) => (isOther(row) ? (starts[row] as number) : end));

  const { rest, isClear, doubtfulRow } = readUsual(
    bytes,
    starts,
    own,
    isStandard ? { kind: 'float', mark: '.' } : usual,
    values,
  );
  if (!isStandard) Object.assign(evidence, { isClear: evidence.isClear || isClear, doubtfulRow });
  return rest;
}

export function readCells(cells: Cells, guess: Guess, gaps: GapWords, evidence: Evidence): Attempt {
  const { bytes, starts, ends, tags } = cells;
  const slots = guess.slots(starts.length, evidence);
  const [{ values, put }, { kind }] = [slots, guess.form];
  const isTime = kind === 'time' || kind === 'duration';

  let missing: Uint8Array | undefined;
  let [count, words] = [starts.length, 0];
  for (const row of readInBulk(cells, slots, gaps.given, evidence)) {
    const tag = tags[row];
    let start = starts[row] as number;
    let end = ends[row] as number;
    const isBare = start === end && (tag === Tag.absent || tag === Tag.plain);
    while (start < end && bytes[start] === 32) start++;
    while (start < end && bytes[end - 1] === 32) end--;

    if (start < end && !gaps.given.has(bytes, start, end)) {
      const text = bytes.toString('utf8', start, end);
      // JSON has no other way to write the floats that are no numbers.
      const isRead =
        tag !== Tag.string || isTime || (kind === 'float' && /^(NaN|-?Infinity)$/.test(text));
      if (isRead && put(text, row, tag === Tag.value)) continue;
      if (!isRead || (tag === Tag.string && isTime) || !gaps.usual.has(bytes, start, end))
        return { misfit: row };
    }

    // As text, it would not be a gap.
    if (!isBare) words++;
    count--;
    (missing ??= new Uint8Array(starts.length))[row] = 1;
    values[row] = kind === 'float' ? NaN : isTime ? NOT_A_TIME : kind === 'boolean' ? 0 : 0n;
  }
  return { vector: { values, missing }, values: count, words };
}

export function readTexts(
  { bytes, starts, ends, tags }: Cells,
  { given }: GapWords,
  hasEmptyText: boolean,
): Texts {
  const hasWords = !given.isEmpty;
  let missing: Uint8Array | undefined;
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row] as number;
    const end = ends[row] as number;
    const isGap =
      start < end
        ? hasWords && given.has(bytes, start, end)
        : !(tags[row] === Tag.string || (tags[row] === Tag.quoted && hasEmptyText));
    if (!isGap) continue;

    ends[row] = start;
    (missing ??= new Uint8Array(starts.length))[row] = 1;
  }
  return gatherTexts(bytes, starts, ends, missing);
}
