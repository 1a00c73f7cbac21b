/** An element's bytes as one unsigned number, for the widths that have no typed array. */

type Order = 'little' | 'big' | 'vax';

/** Where the byte of the given significance lies. VAX has little-endian words, highest first. */
function place(rank: number, size: number, order: Order): number {
  if (order === 'little') return rank;
  return order === 'big' ? size - 1 - rank : (size - 1 - rank) ^ 1;
}

export function readBits(bytes: Buffer, at: number, size: number, order: Order): bigint {
  let bits = 0n;
  for (let rank = size - 1; rank >= 0; rank--) {
    bits = (bits << 8n) | BigInt(bytes.readUInt8(at + place(rank, size, order)));
  }
  return bits;
}

export function writeBits(
  bits: bigint,
  bytes: Buffer,
  at: number,
  size: number,
  order: Order,
): void {
  for (let rank = 0; rank < size; rank++) {
    bytes[at + place(rank, size, order)] = Number(bitRange(bits, 8 * rank, 8));
  }
}

export function bitRange(bits: bigint, from: number, count: number): bigint {
  return BigInt.asUintN(count, bits >> BigInt(from));
}
