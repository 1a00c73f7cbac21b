/** Text files in any encoding, as UTF-8. */
import { isAscii, isUtf8 } from 'node:buffer';

import iconv from 'iconv-lite';

import { Fault } from '../../../../protocol/fault';
import type { Bytes } from '../bytes';
import type { Reading } from '../importer';

const WESTERN = 'windows-1252';
const MARKS = {
  efbbbf: 'utf-8',
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

function marked(start: Buffer): string | undefined {
  const hex = start.toString('hex', 0, 4);
  const [, encoding] = Object.entries(MARKS).find(([mark]) => hex.startsWith(mark)) ?? [];
  if (encoding) return encoding;

  const sample = start.subarray(0, 2000);
  const zeros = (side: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  if (zeros(1) > sample.length / 5 && zeros(0) < zeros(1) / 4) return 'utf-16le';
  return zeros(0) > sample.length / 5 && zeros(1) < zeros(0) / 4 ? 'utf-16be' : undefined;
}

export function lineEnds(text: Buffer, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf(10); at >= 0 && at < end; at = text.indexOf(10, at + 1)) count++;
  return count;
}

/** Blocks that cut through no character of UTF-8, nor a word of any code page. */
async function* atAscii(bytes: Bytes): Bytes {
  let rest: Buffer = Buffer.alloc(0);
  for await (const part of bytes) {
    const block = rest.length > 0 ? Buffer.concat([rest, part]) : part;
    const end = block.findLastIndex((byte) => byte < 0x80) + 1;
    rest = block.subarray(end);
    if (end > 0) yield block.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}

class Decoder {
  private line = 1;
  private isAsciiSoFar = true;
  private other: ReturnType<typeof iconv.getDecoder> | undefined;

  /** Without an encoding, it is UTF-8 until the first byte that is not ASCII says otherwise. */
  constructor(
    public encoding: string | undefined,
    private readonly reading: Reading,
  ) {
    if (encoding === undefined || /^utf.?8(.sig)?$/i.test(encoding)) return;
    if (!iconv.encodingExists(encoding))
      throw new Fault(
        `the encoding "${String(encoding)}" is unknown; use one such as utf-8, utf-16, windows-1252 or shift_jis`,
      );
    this.other = iconv.getDecoder(encoding);
  }

  decode(block: Buffer): Buffer {
    if (!this.other && !isUtf8(block)) this.leaveUtf8(block);
    this.isAsciiSoFar &&= isAscii(block);

    const text = this.other ? this.checked(this.other.write(block)) : block;
    this.line += lineEnds(text);
    return text;
  }

  end(): Buffer {
    return this.checked(this.other?.end() ?? '');
  }

  private checked(text: string): Buffer {
    const [bytes, isUnicode] = [Buffer.from(text), /^utf/i.test(this.encoding ?? '')];
    const bad = isUnicode ? -1 : bytes.indexOf('\ufffd');
    if (bad < 0) return bytes;
    throw new Fault(
      `line ${this.line + lineEnds(bytes, bad)} is not ${this.encoding}; give the encoding (--encoding)`,
    );
  }

  /** Western text has accents here and there. Other scripts have them in runs, and too many code pages to guess. */
  private leaveUtf8(block: Buffer): void {
    const runs = [...block.toString('latin1').matchAll(/[\x80-\xff]+/g)];
    const isValid = ([run]: RegExpExecArray): boolean => isUtf8(Buffer.from(run, 'latin1'));
    const { index = 0 } = runs.find((run) => !isValid(run)) ?? {};
    const line = this.line + lineEnds(block, index);

    if (
      this.encoding ||
      !this.isAsciiSoFar ||
      runs.some(isValid) ||
      runs.some(([run]) => run.length > 3)
    )
      throw new Fault(
        `line ${line} is not UTF-8; give the encoding (--encoding), such as windows-1251, shift_jis or gbk`,
      );

    const around = iconv.decode(block.subarray(Math.max(0, index - 20), index + 20), WESTERN);
    const [word] = /\w*[^ -~\s]\p{L}*/u.exec(around) ?? [];
    this.reading.warn(
      `The text is not UTF-8, and was read as ${WESTERN}: line ${line} has ${JSON.stringify(word)}. If that is wrong, give the encoding (--encoding).`,
    );
    this.encoding = WESTERN;
    this.other = iconv.getDecoder(WESTERN);
  }
}

export async function* asUtf8(bytes: Bytes, reading: Reading): Bytes {
  let decoder: Decoder | undefined;
  for await (const block of atAscii(bytes)) {
    const isFirst = !decoder;
    decoder ??= new Decoder(reading.options.encoding ?? marked(block), reading);

    const text = decoder.decode(block);
    reading.detect({ encoding: decoder.encoding ?? 'utf-8' });
    yield isFirst && text.toString('hex', 0, 3) === 'efbbbf' ? text.subarray(3) : text;
  }
  if (!decoder) throw new Fault('the file is empty');
  yield decoder.end();
}
