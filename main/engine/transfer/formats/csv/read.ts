import { Fault } from '../../../../../protocol/fault';
import { splitCsv, type Dialect } from '../../../hdf5/transfer-kernels';
import { bytesOf, type Bytes } from '../../bytes';
import type { Importer, Reading } from '../../importer';
import { asUtf8 } from '../../text/encoding';
import { mostCommon, sampleRows } from '../../text/find-header';
import { Tag, type Sheet } from '../../text/sheet';
import { withHeader } from '../../text/with-header';

const LONGEST_RECORD = 64 * 2 ** 20;
const SAMPLE_BYTES = 2 ** 18;
/** A comma may also be a decimal mark, so in a tie it loses. */
const SEPARATORS = ['\t', ';', '|', ','];

async function sampleOf(text: Buffer, dialect: Dialect): Promise<Sheet> {
  return splitCsv(text.subarray(0, SAMPLE_BYTES), dialect, 1, text.length <= SAMPLE_BYTES);
}

/** The share of the rows that it cuts into the usual number of fields, where that is more than one. */
async function scoreOf(text: Buffer, separator: string): Promise<number> {
  const sheet = await sampleOf(text, { separator, skipsSpaces: true });
  const rows = sampleRows(sheet);
  const usual = mostCommon(rows.map(({ cells }) => cells.length));
  const fitting = rows.filter(
    ({ cells }) =>
      cells.length === usual && !cells.some((cell) => /^"|[^"]"$/.test(cell) && separator !== ','),
  );

  const isOneNumber =
    separator === ',' &&
    rows.length > 1 &&
    rows[0]?.cells.length === 1 &&
    rows.slice(1).every(({ cells }) => /^-?\d+(,\d+)?$/.test(cells.join()));
  const isColumns =
    separator !== ' ' ||
    (sheet.tags[0] === Tag.quoted && (sheet.widths[0] ?? 0) > 1) ||
    rows
      .slice(-2)
      .every(
        ({ cells }) =>
          cells.filter((cell) => /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(cell)).length * 2 > usual,
      );
  return usual > 1 && !isOneNumber && isColumns ? fitting.length / rows.length : 0;
}

async function separatorOf(text: Buffer, { options }: Reading): Promise<string> {
  const [, declared] = /^"?sep=(.)"?[\r\n]/.exec(text.toString('latin1', 0, 10)) ?? [];
  const given = options.separator ?? declared;
  if (given !== undefined) {
    if (given.charCodeAt(0) < 128 && !'"\r\n'.includes(given)) return given;
    throw new Fault(`${JSON.stringify(given)} cannot be the separator`);
  }

  const scores: number[] = [];
  for (const separator of SEPARATORS) scores.push(await scoreOf(text, separator));
  const best = Math.max(...scores);
  if (best > 0) return SEPARATORS[scores.indexOf(best)] ?? ',';
  if ((await scoreOf(text, ' ')) > 0.5) return ' ';
  return options.format === 'tsv'
    ? '\t'
    : /\d,\d/.test(text.toString('latin1', 0, 4096))
      ? ';'
      : ',';
}

/** Spaces are dropped only where the writer put one after every separator. */
async function dialectOf(text: Buffer, reading: Reading): Promise<Dialect> {
  if (
    text.subarray(0, 4096).filter((byte) => byte < 9).length >
    0.05 * Math.min(4096, text.length) + 2
  )
    throw new Fault('it is not text; give its format (--format) or its encoding (--encoding)');

  const separator = await separatorOf(text, reading);
  const sheet = await sampleOf(text, { separator, skipsSpaces: false });
  const [header] = sampleRows(sheet).filter(({ cells }) => cells.length > 1);
  const first = sheet.firsts[header?.row ?? 0] ?? 0;
  const isSpaced = (_: string, at: number): boolean =>
    at === 0 ||
    (sheet.tags[first + at] === Tag.plain && sheet.bytes[sheet.bounds[first + at] ?? 0] === 32);
  return { separator, skipsSpaces: separator === ' ' || (header?.cells.every(isSpaced) ?? false) };
}

/** Drops Excel's hint at the separator, and the mark before NumPy's names. The lines keep their numbers. */
function withoutMarks(text: Buffer, { separator }: Dialect): Buffer {
  const mark = separator === ' ' ? /^#(?= )/ : /^"?sep=."?(?=[\r\n])/;
  return text.subarray(mark.exec(text.toString('latin1', 0, 10))?.[0].length ?? 0);
}

/** The next block is split while the last one is given its types. */
async function* records(first: Buffer, blocks: Bytes, dialect: Dialect): AsyncGenerator<Sheet> {
  let [parts, line, unsplit] = [[first], 1, 0];
  let ready: Sheet | undefined;
  for (let isLast = false; !isLast;) {
    const next = await blocks.next();
    isLast = next.done === true;
    // A short end is taken with the block before it, so that a small file is one sheet. A long
    // record is tried again only once it has doubled, or its time would grow with its square.
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    const isEarly = size < Math.min(2 * unsplit, LONGEST_RECORD);
    if (!next.done && (next.value.length < SAMPLE_BYTES || isEarly)) {
      parts.push(next.value);
      continue;
    }

    const text = Buffer.concat(parts);
    const splitting = splitCsv(text, dialect, line, isLast);
    splitting.catch(() => undefined);
    if (ready?.firsts.length) yield ready;

    const sheet = await splitting;
    // Only the first record can have begun in an earlier block.
    const firstSize = sheet.bounds[(sheet.firsts[0] ?? 0) + (sheet.widths[0] ?? 0)] ?? 0;
    if (Math.max(firstSize, text.length - sheet.used) > LONGEST_RECORD)
      throw new Fault(
        `line ${firstSize > LONGEST_RECORD ? line : sheet.line} runs on for more than 64 MiB; a quote may be left open there`,
      );
    parts = [text.subarray(sheet.used), ...(next.done ? [] : [next.value])];
    [ready, line, unsplit] = [sheet, sheet.line, text.length - sheet.used];
  }
  if (ready) yield ready;
}

export const readCsv: Importer = async function* (file, reading) {
  const blocks = asUtf8(bytesOf(file, reading), reading);
  try {
    const first = (await blocks.next()).value as Buffer;
    const dialect = await dialectOf(first, reading);
    const { separator } = dialect;
    reading.detect({ separator });

    const text = withoutMarks(first, dialect);
    for await (const sheet of withHeader(records(text, blocks, dialect), 'line', reading))
      yield { ...sheet, separator };
  } finally {
    await blocks.return(undefined);
  }
};
