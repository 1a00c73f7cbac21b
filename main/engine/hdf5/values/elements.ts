import { hasSlots, type DataType } from '../data-type';

/**
 * Elements as they are stored. Where the type has a variable string, a sequence or a reference,
 * the first four bytes of that slot are the number of a part, little-endian, from 1; 0 is null.
 * Part `n` is `heap[ends[n - 2]..ends[n - 1]]`: text, more elements, or a reference as JSON.
 */
export interface Stored {
  bytes: Buffer;
  heap: Buffer;
  ends: Uint32Array;
}

export interface Elements extends Stored {
  type: DataType;
  /** Nothing else will read the bytes, so decoded numbers may keep them as their own. */
  isSpare?: boolean;
}

export function countOf(elements: Elements): number {
  return elements.bytes.length / elements.type.size;
}

/** What the slot at `bytes[at]` points to. */
export function partAt(stored: Stored, bytes: Buffer, at: number): Buffer | null {
  const number = bytes.readUInt32LE(at);
  if (number === 0) return null;
  return stored.heap.subarray(stored.ends[number - 2] ?? 0, stored.ends[number - 1]);
}

/** Elements that point to nothing. */
export function plainStored(bytes: Buffer): Stored {
  return { bytes, heap: Buffer.alloc(0), ends: new Uint32Array(0) };
}

/** Visits each variable string, sequence and reference of the elements in `bytes`. */
export function eachSlot(
  type: DataType,
  bytes: Buffer,
  visit: (type: DataType, slot: Buffer) => void,
): void {
  if (!hasSlots(type)) return;

  for (let at = 0; at < bytes.length; at += type.size) {
    const element = bytes.subarray(at, at + type.size);
    if (type.class === 'array') eachSlot(type.base, element, visit);
    else if (type.class !== 'compound') visit(type, element);
    else {
      for (const { type: part, offset } of type.fields) {
        eachSlot(part, element.subarray(offset, offset + part.size), visit);
      }
    }
  }
}

/** Collects the parts of new elements, after those of `base` where some of its slots are kept. */
export class HeapBuilder {
  private readonly parts: Buffer[];
  private readonly ends: number[];

  constructor(base?: Stored) {
    this.parts = base ? [base.heap] : [];
    this.ends = base ? [...base.ends] : [];
  }

  /** Points the slot at `bytes[at]` to `part`. */
  add(part: Buffer, bytes: Buffer, at: number): void {
    this.parts.push(part);
    this.ends.push((this.ends.at(-1) ?? 0) + part.length);
    bytes.writeUInt32LE(this.ends.length, at);
  }

  finish(bytes: Buffer): Stored {
    return { bytes, heap: Buffer.concat(this.parts), ends: Uint32Array.from(this.ends) };
  }
}
