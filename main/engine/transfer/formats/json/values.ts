/** Cuts JSON into its outermost values, or the items of its one list, without holding all of it. */
import { Fault } from '../../../../../protocol/fault';
import { parseJson } from '../../../../../protocol/json';
import type { Input } from '../../../../../protocol/value';
import type { Bytes } from '../../bytes';

const LONGEST_VALUE = 128 * 2 ** 20;
const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\,[]{}');

export interface JsonValue {
  value: Input;
  line: number;
  /** Whether it is an item of the outermost list. */
  isItem: boolean;
}

/** Python writes NaN and Infinity without quotes. */
function parse(text: string, line: number): Input {
  try {
    return parseJson(
      /NaN|Infinity/.test(text)
        ? text.replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (whole, word) =>
            word ? `"${whole}"` : whole,
          )
        : text,
    );
  } catch (error) {
    const fault = Fault.from(error);
    const at = Number(/at character (\d+)$/.exec(fault.message)?.[1] ?? 1);
    const before = text.slice(0, at - 1).split('\n');
    const where = `line ${line + before.length - 1}, column ${(before.at(-1)?.length ?? 0) + 1}`;
    throw new Fault(`${where}: ${fault.message.replace(/ at character \d+$/, '')}`);
  }
}

function refuseIfLong(size: number, line: number): void {
  if (size > LONGEST_VALUE)
    throw new Fault(
      `line ${line}: the value that starts here is longer than 128 MiB; a list of records or JSON Lines can be of any size`,
    );
}

/** `isLines` says that a list of plain values is a row, and not the list of all rows. */
export async function* jsonValues(blocks: Bytes, isLines: boolean): AsyncGenerator<JsonValue[]> {
  let held: Buffer[] = [];
  let [line, startLine, depth, heldSize] = [1, 0, 0, 0];
  let [inString, isEscaped] = [false, false];
  let list: 'unknown' | 'none' | 'open' | 'closed' = 'unknown';

  for await (const block of blocks) {
    const values: JsonValue[] = [];
    let start = 0;
    const finish = (end: number): void => {
      refuseIfLong(heldSize + end - start, startLine);
      const text =
        held.length === 0
          ? block.toString('utf8', start, end)
          : Buffer.concat([...held, block.subarray(start, end)]).toString();
      values.push({ value: parse(text, startLine), line: startLine, isItem: list === 'open' });
      [held, heldSize, startLine] = [[], 0, 0];
    };

    for (let at = 0; at < block.length; at++) {
      const byte = block[at] as number;
      if (inString) {
        if (byte === 10) finish(at);
        inString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
        continue;
      }

      const isGap =
        byte <= 32 || byte === COMMA || (byte === CLOSE_LIST && depth === 0 && list === 'open');
      if (isGap && depth === 0 && startLine > 0) finish(at);
      if (byte === 10) line++;
      if (isGap && byte === CLOSE_LIST) list = 'closed';
      if (isGap) continue;

      if (list === 'unknown') {
        list =
          byte === OPEN_LIST &&
          (!isLines || /^\[\s*\{/.test(block.toString('latin1', at, at + 200)))
            ? 'open'
            : 'none';
        if (list === 'open') continue;
      }
      if (list === 'closed')
        throw new Fault(`line ${line}: there is more after the end of the list`);
      if (startLine === 0) [start, startLine] = [at, line];

      if (byte === QUOTE) inString = true;
      else if (byte === OPEN || byte === OPEN_LIST) depth++;
      else if ((byte === CLOSE || byte === CLOSE_LIST) && --depth <= 0) finish(at + 1);
    }

    if (startLine > 0) held.push(block.subarray(start));
    if (startLine > 0) refuseIfLong((heldSize += block.length - start), startLine);
    yield values;
  }

  if (startLine > 0)
    yield [
      { value: parse(Buffer.concat(held).toString(), startLine), line: startLine, isItem: false },
    ];
  if (list === 'open') throw new Fault(`it is cut off: the list is still open at line ${line}`);
}
