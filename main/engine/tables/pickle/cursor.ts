import { Fault } from '../../../../protocol/fault';
import { decodeWithSurrogates } from './strings';

/** Printing an integer takes more than linear time. */
const MAX_INTEGER_BYTES = 20_000;

const FLOAT = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const FLOAT_WORDS = new Map([
  ['inf', Infinity],
  ['-inf', -Infinity],
  ['nan', NaN],
  ['-nan', NaN],
]);

function checkIntegerSize(size: number): void {
  if (size > MAX_INTEGER_BYTES) {
    throw new Fault(`an integer takes more than ${MAX_INTEGER_BYTES} bytes`);
  }
}

/** Reads the arguments of opcodes, and never past the end. */
export class Cursor {
  position = 0;

  constructor(private readonly source: Buffer) {}

  unsigned(size: 1 | 2 | 4 | 8): number {
    const at = this.advance(size);
    return size === 8 ? Number(this.source.readBigUInt64LE(at)) : this.source.readUIntLE(at, size);
  }

  int32(): number {
    return this.source.readInt32LE(this.advance(4));
  }

  double(): number {
    return this.source.readDoubleBE(this.advance(8));
  }

  /** Bytes after their count, which itself takes `size` bytes. */
  counted(size: 1 | 4 | 8): Buffer {
    const at = this.advance(this.unsigned(size));
    return this.source.subarray(at, this.position);
  }

  text(size: 1 | 4 | 8): string {
    const at = this.advance(this.unsigned(size));
    const quick = this.source.toString('utf8', at, this.position);
    if (!quick.includes('\uFFFD')) return quick;

    const text = decodeWithSurrogates(this.source.subarray(at, this.position));
    if (text === undefined) throw new Fault('a string is not UTF-8');
    return text;
  }

  /** Little-endian two's complement. */
  long(size: 1 | 4): bigint {
    const bytes = this.counted(size);
    checkIntegerSize(bytes.length);
    const hex = Buffer.from(bytes).reverse().toString('hex');
    return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hex}`));
  }

  line(encoding: 'latin1' | 'utf8' = 'latin1'): string {
    const end = this.source.indexOf(0x0a, this.position);
    const at = this.advance(end < 0 ? Infinity : end + 1 - this.position);
    return this.source.toString(encoding, at, end);
  }

  /** Protocol 0 writes the booleans as the integers `00` and `01`. */
  integerLine(): bigint | boolean {
    const line = this.line();
    if (line === '00' || line === '01') return line === '01';

    checkIntegerSize(line.length);
    if (!/^-?\d+L?$/.test(line)) throw new Fault('an integer is malformed');
    return BigInt(line.replace('L', ''));
  }

  floatLine(): number {
    const line = this.line();
    const value = FLOAT.test(line) ? Number(line) : FLOAT_WORDS.get(line);
    if (value === undefined) throw new Fault('a float is malformed');
    return value;
  }

  private advance(count: number): number {
    const at = this.position;
    if (count > this.source.length - at) throw new Fault('it ends too early');
    this.position += count;
    return at;
  }
}
