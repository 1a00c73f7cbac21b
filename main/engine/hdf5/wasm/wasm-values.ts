import { Fault } from '../../../../protocol/fault';
import { MAX_READ_BYTES } from '../source';
import { hasSlots, type DataType } from '../data-type';
import { eachSlot, HeapBuilder, type Elements } from '../values/elements';
import { partFor } from '../values/reference';
import type { WasmModule } from './module';

export interface WasmRead {
  type: DataType;
  count: number;
  /** Reads into wasm memory at the address. */
  fill(address: bigint): void;
  /** Frees what the elements at the address point to. */
  reclaim(address: bigint): void;
}

/** Copies elements out of wasm memory, with all that their 32-bit pointers lead to. */
export function readElements(module: WasmModule, file: bigint, read: WasmRead): Elements {
  const heap = new HeapBuilder();
  const copy = (address: number, size: number): Buffer =>
    Buffer.from(module.HEAPU8.subarray(address, address + size));

  function targetOf(reference: Buffer): Buffer {
    let path: string | null = null;
    try {
      path = module.get_referenced_name(file, reference, true);
    } catch {
      // A dangling reference has no path, which is how it is told from a sound one.
    }
    return partFor({ path });
  }

  function partOf(type: DataType, slot: Buffer): Buffer | undefined {
    if (slot.every((byte) => byte === 0)) return undefined;
    if (type.class === 'reference') return targetOf(slot);

    const first = slot.readUInt32LE(0);
    if (type.class !== 'sequence') return copy(first, module.HEAPU8.indexOf(0, first) - first);

    const items = copy(slot.readUInt32LE(4), first * type.base.size);
    collect(type.base, items);
    return items;
  }

  function collect(type: DataType, bytes: Buffer): void {
    eachSlot(type, bytes, (slotType, slot) => {
      const part = partOf(slotType, slot);
      slot.fill(0);
      if (part) heap.add(part, slot, 0);
    });
  }

  const { type } = read;
  const size = read.count * type.size;
  if (size === 0) return { ...heap.finish(Buffer.alloc(0)), type };

  const address = size <= MAX_READ_BYTES ? module._malloc(size) : 0;
  if (address === 0) throw new Fault('the values take more memory than safe mode has');
  try {
    module.HEAPU8.fill(0, address, address + size);
    read.fill(BigInt(address));

    const bytes = copy(address, size);
    collect(type, bytes);
    if (hasSlots(type)) read.reclaim(BigInt(address));
    return { ...heap.finish(bytes), type };
  } finally {
    module._free(address);
  }
}
