/** A binary table in the first extension of a file with no image. */
import type { NumberArray } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { formOfType } from '../../../edits/columns/form';
import type { NewValues } from '../../../edits/columns/new-values';
import { pack } from '../../../edits/columns/pack';
import { encodeTexts, padTexts } from '../../../edits/columns/texts';
import type { NewColumn } from '../../../edits/editors/editor';
import { integerType, type IntegerType } from '../../../hdf5/data-type';
import { integerRange } from '../../../hdf5/values/integer';
import { adapt, type Abilities } from '../../adapt';
import type { Bytes } from '../../bytes';
import { writeStream, type Exporter, type Writing } from '../../exporter';
import { asBatches, formed } from '../../formed';
import type { Warn } from '../../importer';
import { packedPart, recordBytes, type RecordPart } from '../../matrix';
import { columnCalled } from '../../rows';
import { withStage, type Stage } from '../../stage';
import { CARD, padded } from './header';

const FITS: Abilities = { name: 'FITS', masks: true, anyLength: true, units: true };
const MOST_FIELDS = 999;
const LONGEST_VALUE = 68;

type Cards = Record<string, string | number | bigint | boolean | undefined>;
type Field = [Cards, RecordPart];

/** FITS has only printable ASCII. Python's `unicode_escape` reads the escapes. */
function ascii(text: string): string {
  return text.replace(/[^ -~]/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16);
    return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

function headerOf(cards: Cards): Buffer {
  const lines = Object.entries(cards).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const quoted = typeof value === 'string' && ascii(value).replaceAll("'", "''");
    if (quoted && quoted.length > LONGEST_VALUE)
      throw new Fault(
        `${JSON.stringify(value)} is too long for a header of FITS, which has room for 68 characters`,
      );

    const text =
      quoted !== false
        ? `'${quoted.padEnd(8)}'`
        : (typeof value === 'boolean' ? 'FT'.charAt(Number(value)) : String(value)).padStart(20);
    return `${key.padEnd(8)}= ${text}`.padEnd(CARD);
  });
  const text = `${lines.join('')}END`;
  return Buffer.from(text.padEnd(padded(text.length)));
}

/** A value that no row has, to stand for the gaps. */
async function freeValue(values: NewValues, type: IntegerType): Promise<bigint | undefined> {
  const [least, most] = integerRange(type);
  const free = new Set(type.signed ? [least, most, least + 1n] : [most, most - 1n, least]);
  for await (const { values: numbers, missing } of values.vectors()) {
    for (let row = 0; row < numbers.length; row++)
      if (!missing?.[row]) free.delete(BigInt(numbers[row] as number));
  }
  return [...free][0];
}

/** The sign that FITS lacks for a size is had by flipping the top bit. Readers agree on gaps only without that. */
async function integerField(
  values: NewValues,
  type: IntegerType,
  hasGaps: boolean,
): Promise<Field> {
  const { size, signed } = type;
  const isFlipped = signed === (size === 1);
  const gap = hasGaps ? await freeValue(values, type) : undefined;
  if (hasGaps && size < 8 && (gap === undefined || isFlipped)) {
    const wider = integerType(2 * size, true);
    return integerField(values.as(formOfType(wider)), wider, true);
  }
  if (hasGaps && gap === undefined)
    throw new Fault('it has gaps, and no value is free to stand for them');

  const zero = !isFlipped ? 0n : signed ? -128n : 1n << BigInt(8 * size - 1);
  const read: RecordPart['read'] = async (rows) => {
    const { values: own, missing } = await values.read(rows);
    const numbers = (own as NumberArray).slice();
    missing?.forEach(
      (isGap, row) => isGap && (numbers[row] = size === 8 ? (gap ?? 0n) : Number(gap)),
    );

    const { bytes } = pack({ ...type, order: 'big' }, { values: numbers }, String);
    for (let at = 0; isFlipped && at < bytes.length; at += size)
      bytes[at] = (bytes[at] as number) ^ 0x80;
    return bytes;
  };
  return [
    {
      TFORM: 'BIJK'.charAt(Math.log2(size)),
      TZERO: zero || undefined,
      TNULL: gap === undefined ? undefined : gap - zero,
    },
    { size, read },
  ];
}

async function textField(values: NewValues, say: Warn): Promise<Field> {
  let size = 1;
  for await (const vector of values.vectors()) {
    for (const text of vector.values as string[]) {
      const { length } = ascii(text);
      if (length > text.length)
        say('has characters that FITS lacks, which are written as escapes such as \\u00e9');
      if (text.endsWith(' ')) say('has text that ends in spaces, which readers of FITS drop');
      size = Math.max(size, length);
    }
  }

  const read: RecordPart['read'] = async (rows) =>
    padTexts(
      encodeTexts({ values: ((await values.read(rows)).values as string[]).map(ascii) }),
      size,
    );
  return [{ TFORM: `${size}A` }, { size, read }];
}

function fieldOf({ values }: NewColumn, hasGaps: boolean, say: Warn): Field | Promise<Field> {
  const { form } = values;
  if (form.kind === 'integer') return integerField(values, form.type, hasGaps);
  if (form.kind === 'float')
    return [
      { TFORM: form.type.size === 8 ? 'D' : 'E' },
      packedPart(values, { ...form.type, order: 'big' }),
    ];
  if (form.kind !== 'boolean') return textField(values, say);

  const read: RecordPart['read'] = async (rows) => {
    const { values: flags, missing } = await values.read(rows);
    return Buffer.from(
      (flags as Uint8Array).map((flag, row) => (missing?.[row] ? 0 : 'FT'.charCodeAt(flag))),
    );
  };
  return [{ TFORM: 'L' }, { size: 1, read }];
}

async function* fitsFile({ columns, rowCount }: Stage, { job, warn, options }: Writing): Bytes {
  const [cards, parts]: [Cards, RecordPart[]] = [{}, []];
  for (const column of columns) {
    const { name, hasGaps, form } = column;
    const say: Warn = (what) => warn(`The ${columnCalled(name)} ${what}.`);
    if (ascii(name) !== name)
      say('has characters in its name that FITS lacks, which are written as escapes');

    const [own, part] = await fieldOf(
      await adapt(column, { abilities: FITS, rowCount, job, warn }),
      hasGaps,
      say,
    );
    const unit = column.unit ?? (form.kind === 'duration' && !hasGaps ? form.unit : undefined);
    const number = parts.push(part);
    for (const [stem, value] of Object.entries({ TTYPE: name, ...own, TUNIT: unit }))
      cards[stem + number] = value;
  }

  const width = parts.reduce((sum, { size }) => sum + size, 0);
  const shape = { BITPIX: 8, NAXIS: 2, NAXIS1: width, NAXIS2: rowCount, PCOUNT: 0, GCOUNT: 1 };
  yield headerOf({ SIMPLE: true, BITPIX: 8, NAXIS: 0, EXTEND: true });
  yield headerOf({
    XTENSION: 'BINTABLE',
    ...shape,
    TFIELDS: parts.length,
    ...cards,
    EXTNAME: options.name,
  });
  yield* recordBytes(parts, rowCount, job);
  yield Buffer.alloc(padded(width * rowCount) - width * rowCount);
}

export const writeFits: Exporter = async (extract, writing) => {
  if (extract.columns.length > MOST_FIELDS)
    throw new Fault(`a table of FITS has at most ${MOST_FIELDS} columns`);
  const rows = await formed(extract, writing.job, writing.warn);
  return withStage(
    () => asBatches(rows),
    (stage) => writeStream(writing, fitsFile(stage, writing)),
  );
};
