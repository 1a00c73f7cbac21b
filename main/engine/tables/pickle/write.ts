/**
 * Writes pickles in protocol 0, which every Python reads and which has no NUL to upset an
 * attribute. Only an object that was read from a later protocol brings opcodes of that one along.
 */
import { Fault } from '../../../../protocol/fault';
import type { Entry, Pickled, Recipe } from './pickled';

const MAX_DEPTH = 500;
const CALLS = { reduce: 'R', new: '\x81', newWithKeywords: '\x92' };

type Composite = Extract<Pickled, object>;

function hex(character: string, digits: number): string {
  return (character.codePointAt(0) ?? 0).toString(16).padStart(digits, '0');
}

function unicode(text: string): string {
  const escaped = text.replace(/[^ -[\]-~]/gu, (point) =>
    point.length > 1 ? `\\U${hex(point, 8)}` : `\\u${hex(point, 4)}`,
  );
  return `V${escaped}\n`;
}

function float(value: number): string {
  if (Number.isNaN(value)) return 'Fnan\n';
  if (!Number.isFinite(value)) return value > 0 ? 'Finf\n' : 'F-inf\n';
  return `F${Object.is(value, -0) ? '-0.0' : value}\n`;
}

function counted(opcode: string, bytes: Buffer, width: 4 | 8): string {
  const length = Buffer.alloc(width);
  length.writeUInt32LE(bytes.length);
  return opcode + length.toString('latin1') + bytes.toString('latin1');
}

class Pickler {
  readonly chunks: Buffer[] = [];
  /** Only protocol 4 looks up a name such as `Outer.Inner`. */
  needsProtocol4 = false;
  private pending = '';
  private readonly memo = new Map<Composite, number>();

  put(text: string): void {
    this.pending += text;
    if (this.pending.length > 65_536 || text === '.') {
      this.chunks.push(Buffer.from(this.pending, 'latin1'));
      this.pending = '';
    }
  }

  save(value: Pickled, depth: number): void {
    if (value === null) return this.put('N');
    if (typeof value === 'boolean') return this.put(value ? 'I01\n' : 'I00\n');
    if (typeof value === 'bigint')
      return this.put(BigInt.asIntN(32, value) === value ? `I${value}\n` : `L${value}L\n`);
    if (typeof value === 'number') return this.put(float(value));
    if (typeof value === 'string') return this.put(unicode(value));

    const known = this.memo.get(value);
    if (known !== undefined) return this.put(`g${known}\n`);
    if (depth > MAX_DEPTH)
      throw new Fault(`a pickled object is nested more than ${MAX_DEPTH} levels deep`);

    this.make(value, depth + 1);
    // A tuple that holds itself through a list was made while its items were.
    if (this.memo.has(value)) return this.put(`0g${this.memo.get(value)}\n`);
    this.put(`p${this.memo.size}\n`);
    this.memo.set(value, this.memo.size);
    this.fill(value, depth + 1);
  }

  private marked(items: Pickled[], opcode: string, depth: number): void {
    this.put('(');
    for (const item of items) this.save(item, depth);
    this.put(opcode);
  }

  private call({ how, operands }: Recipe, depth: number): void {
    for (const operand of operands) this.save(operand, depth);
    this.put(CALLS[how]);
  }

  private make(value: Composite, depth: number): void {
    switch (value.kind) {
      case 'bytes':
        if (value.as === 'bytearray') return this.put(counted('\x96', value.bytes, 8));
        if (value.as !== 'str') return this.put(counted('B', value.bytes, 4));
        return this.put(`S'${value.bytes.toString('hex').replace(/../g, '\\x$&')}'\n`);
      case 'tuple':
        return this.marked(value.items, 't', depth);
      case 'list':
        return this.put('(l');
      case 'set':
        return value.isFrozen ? this.marked(value.items, '\x91', depth) : this.put('\x8f');
      case 'dict':
        return this.put('(d');
      case 'global':
        if (value.recipe) return this.call(value.recipe, depth);
        this.needsProtocol4 ||= value.name.includes('.');
        return this.put(Buffer.from(`c${value.module}\n${value.name}\n`).toString('latin1'));
      case 'instance':
        return this.call(
          value.recipe ?? {
            how: 'reduce',
            operands: [value.maker, { kind: 'tuple', items: value.args }],
          },
          depth,
        );
    }
  }

  private fill(value: Composite, depth: number): void {
    const each = (parts: Pickled[][], opcode: string): void => {
      for (const part of parts) {
        for (const item of part) this.save(item, depth);
        this.put(opcode);
      }
    };

    if (value.kind === 'set' && !value.isFrozen) this.marked(value.items, '\x90', depth);
    if (value.kind === 'list' || value.kind === 'instance') {
      for (const item of value.items ?? []) each([[item]], 'a');
    }
    if (value.kind === 'dict' || value.kind === 'instance') each(value.entries ?? [], 's');
    if (value.kind === 'instance' && value.state !== undefined) each([[value.state]], 'b');
  }
}

export function pickle(root: Pickled): Buffer {
  const pickler = new Pickler();
  pickler.save(root, 0);
  pickler.put('.');
  return Buffer.concat(
    pickler.needsProtocol4 ? [Buffer.of(0x80, 4), ...pickler.chunks] : pickler.chunks,
  );
}

export function list(items: Pickled[]): Pickled {
  return { kind: 'list', items };
}

export function tuple(...items: Pickled[]): Pickled {
  return { kind: 'tuple', items };
}

export function dict(entries: Entry[]): Pickled {
  return { kind: 'dict', entries };
}

/** By the module that NumPy 1 has and NumPy 2 keeps for old pickles. */
export function objectArray(shape: number[], items: Pickled[]): Pickled {
  const named = (module: string, name: string) => ({ kind: 'global', module, name }) as const;
  const dtype: Pickled = {
    kind: 'instance',
    maker: named('numpy', 'dtype'),
    args: ['O8', false, true],
    state: tuple(3n, '|', null, null, null, -1n, -1n, 63n),
  };
  return {
    kind: 'instance',
    maker: named('numpy.core.multiarray', '_reconstruct'),
    args: [named('numpy', 'ndarray'), tuple(0n), 'b'],
    state: tuple(1n, tuple(...shape.map(BigInt)), dtype, false, list(items)),
  };
}
