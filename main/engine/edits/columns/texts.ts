/** Text as bytes, which is how whole columns of it move: a string a cell would take ten times as long. */
import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { copyPieces } from '../../hdf5/copy-parts';

/** Row `r` runs from `bounds[r]` to `bounds[r + 1]`. A missing row has no bytes. */
export interface Texts {
  bytes: Buffer;
  bounds: Uint32Array;
  missing?: Uint8Array | undefined;
}

export interface TextSurvey {
  /** The bytes of the longest text, and of all. */
  width: number;
  size: number;
  hasGaps: boolean;
  /** Whether the word that was asked about is one of the texts. */
  hasWord: boolean;
}

/** In UTF-8, unless `encode` is given. */
export function encodeTexts({ values, missing }: Vector, encode?: (text: string) => Buffer): Texts {
  const texts = (values as (string | null)[]).map((text, row) =>
    missing?.[row] ? '' : (text ?? ''),
  );
  const parts =
    encode && texts.map((text, row) => (missing?.[row] ? Buffer.alloc(0) : encode(text)));
  const bytes = parts ? Buffer.concat(parts) : Buffer.from(texts.join(''));

  const bounds = new Uint32Array(texts.length + 1);
  const isAscii = !parts && texts.reduce((sum, text) => sum + text.length, 0) === bytes.length;
  let end = 0;
  texts.forEach((text, row) => {
    bounds[row + 1] = end += isAscii
      ? text.length
      : (parts?.[row]?.length ?? Buffer.byteLength(text));
  });
  // Two halves of a surrogate pair in neighbouring rows would have joined.
  if (end !== bytes.length) return encodeTexts({ values, missing }, (text) => Buffer.from(text));
  return { bytes, bounds, missing };
}

export function decodeTexts({ bytes, bounds, missing }: Texts): Vector {
  const values = new Array<string>(bounds.length - 1);
  for (let row = 0; row < values.length; row++)
    values[row] = bytes.toString('utf8', bounds[row], bounds[row + 1]);
  return { values, missing };
}

/** The bytes of the longest. */
export function widthOf({ bounds }: Texts): number {
  let width = 0;
  for (let row = 1; row < bounds.length; row++) {
    const own = (bounds[row] as number) - (bounds[row - 1] as number);
    if (own > width) width = own;
  }
  return width;
}

function hasText({ bytes, bounds, missing }: Texts, word: Buffer): boolean {
  const { length, 0: first } = word;
  for (let row = 0; row + 1 < bounds.length; row++) {
    const start = bounds[row] as number;
    if (bounds[row + 1] !== start + length || (length > 0 && bytes[start] !== first)) continue;
    if (!missing?.[row] && word.compare(bytes, start, start + length) === 0) return true;
  }
  return false;
}

export async function surveyTexts(all: AsyncIterable<Texts>, word?: Buffer): Promise<TextSurvey> {
  const survey = { width: 0, size: 0, hasGaps: false, hasWord: false };
  for await (const texts of all) {
    const { bounds, missing } = texts;
    survey.width = Math.max(survey.width, widthOf(texts));
    survey.hasWord ||= word !== undefined && hasText(texts, word);
    survey.size += (bounds.at(-1) ?? 0) - (bounds[0] ?? 0);
    survey.hasGaps ||= missing?.includes(1) ?? false;
  }
  return survey;
}

/** Each text in `width` bytes, padded with NULs. A missing one becomes `gap`. */
export function padTexts({ bytes, bounds, missing }: Texts, width: number, gap?: Buffer): Buffer {
  const padded = Buffer.alloc((bounds.length - 1) * width);
  const places = new Uint32Array(bounds.length - 1);
  for (let row = 0; row + 1 < bounds.length; row++) {
    const start = bounds[row] as number;
    const end = bounds[row + 1] as number;
    if (end - start > width || (end > start && bytes[end - 1] === 0)) {
      const text = briefJson(bytes.toString('utf8', start, end));
      throw new Fault(
        end - start > width
          ? `${text} takes ${end - start} bytes and does not fit text(${width})`
          : `${text} ends with a NUL character, which text of a fixed width cannot keep`,
      );
    }

    places[row] = row * width;
    if (gap && missing?.[row]) padded.set(gap, row * width);
  }
  copyPieces(bytes, bounds.subarray(0, -1), bounds.subarray(1), padded, places);
  return padded;
}
