/** Guesses from the reads so far which bytes come next. HDF5 itself asks for one thing at a time. */

import type { Range } from './store';

const LEAST_RUN = 2 ** 19;
const FURTHEST = 32 * 2 ** 20;
const GAP = 2 ** 16;

/** A node of a version 1 B-tree has a head, and then keys and addresses of 8 bytes in turn. */
const NODE = { head: 24, children: 64, start: Buffer.from('TREE\x01') };
/** Showing some rows visits a leaf or two. After this many in a row, all chunks are being listed. */
const LEAVES_OF_A_WALK = 3;

export class Foresight {
  private run = { end: -Infinity, length: 0 };
  /** By address: the nodes that follow it under its parent. */
  private readonly following = new Map<number, { siblings: Range[]; at: number }>();
  private walk = { siblings: [] as Range[], at: -1, length: 0 };
  private base = 0;

  /** A long run of reads, each where the last one ended, is likely to go on. */
  before([start, end]: Range): Range[] {
    const goesOn = start >= this.run.end - GAP && start <= this.run.end + GAP;
    const length = goesOn ? this.run.length + Math.max(0, end - this.run.end) : 0;
    this.run = { end, length };
    return [
      ...(length >= LEAST_RUN ? [[end, end + Math.min(2 * length, FURTHEST)] as Range] : []),
      ...this.nodesAfter(start),
    ];
  }

  after(start: number, bytes: Buffer): void {
    if (bytes.toString('latin1', 0, 4) === '\x89HDF' && this.following.size === 0)
      this.base = start;
    const keySize = (bytes.length - NODE.head - 8 * NODE.children) / (NODE.children + 1);
    if (
      !bytes.subarray(0, 5).equals(NODE.start) ||
      !bytes[5] ||
      !Number.isInteger(keySize) ||
      keySize <= 0
    )
      return;

    const siblings = Array.from(
      { length: Math.min(NODE.children, bytes.readUInt16LE(6)) },
      (_, at): Range => {
        const address =
          this.base + Number(bytes.readBigUInt64LE(NODE.head + keySize + at * (keySize + 8)));
        return [address, address + bytes.length];
      },
    );
    siblings.forEach(([address], at) => this.following.set(address, { siblings, at }));
  }

  private nodesAfter(address: number): Range[] {
    const place = this.following.get(address);
    if (!place) return [];

    const { walk } = this;
    const isWalking = walk.length >= LEAVES_OF_A_WALK && place.at === 0;
    const goesOn = place.siblings === walk.siblings && place.at === walk.at + 1;
    this.walk = { ...place, length: goesOn || isWalking ? walk.length + 1 : 1 };
    return this.walk.length >= LEAVES_OF_A_WALK ? place.siblings.slice(place.at + 1) : [];
  }
}
