import type { DataType } from '../../hdf5/data-type';
import { isBigEndian, type KeyClass } from '../../hdf5/kernel';
import { plainStored, type Elements } from '../../hdf5/values/elements';

const word = new DataView(new ArrayBuffer(8));

/** Negative floats fall as their bits rise, so all but the sign are inverted. It is its own reverse. */
function flipped(bits: bigint, size: number): bigint {
  return bits < 0n ? bits ^ (2n ** BigInt(8 * size - 1) - 1n) : bits;
}

/** The stored numbers of one type, by the integers that the kernel orders them with. */
export class Keys {
  readonly least: bigint;
  readonly most: bigint;
  /** The key of 0. */
  private readonly zero: bigint;

  constructor(
    private readonly type: DataType,
    readonly kind: KeyClass,
  ) {
    const span = 2n ** BigInt(8 * type.size);
    this.zero = kind === 'unsigned' ? -(2n ** 63n) : 0n;
    this.least = kind === 'unsigned' ? this.zero : -span / 2n;
    this.most = this.least + span - 1n;
  }

  /** That of the value, or of a neighbour. It may lie outside the type's range. */
  near(value: number | bigint): bigint | undefined {
    if (Number.isNaN(value)) return undefined;
    if (this.kind !== 'float') {
      if (typeof value === 'bigint') return this.zero + value;
      return Number.isFinite(value) ? this.zero + BigInt(Math.floor(value)) : undefined;
    }

    const { size } = this.type;
    if (size === 4) word.setFloat32(0, Number(value));
    else word.setFloat64(0, Number(value));
    return flipped(size === 4 ? BigInt(word.getInt32(0)) : word.getBigInt64(0), size);
  }

  stored(keys: bigint[]): Elements {
    const { type } = this;
    const bytes = Buffer.alloc(keys.length * type.size);
    const little = !isBigEndian(type);

    keys.forEach((key, at) => {
      const bits = this.kind === 'float' ? flipped(key, type.size) : key - this.zero;
      word.setBigUint64(0, BigInt.asUintN(64, bits), little);
      bytes.set(new Uint8Array(word.buffer, little ? 0 : 8 - type.size, type.size), at * type.size);
    });
    return { ...plainStored(bytes), type };
  }
}
