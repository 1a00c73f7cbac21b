import { toInput } from '../../../../protocol/cell';
import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { DataType } from '../../hdf5/data-type';
import { HeapBuilder, plainStored, type Stored } from '../../hdf5/values/elements';
import { encodeValue } from '../../hdf5/values/encode';

/** A vector from `convertVector` as stored elements of a type that suits its form. */
export function pack(type: DataType, { values }: Vector, place: (row: number) => string): Stored {
  if (!Array.isArray(values) && values.BYTES_PER_ELEMENT === type.size) {
    const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    if (type.size === 1 || !('order' in type) || type.order === 'little') return plainStored(bytes);

    const copy = Buffer.from(bytes);
    return plainStored(
      type.size === 2 ? copy.swap16() : type.size === 4 ? copy.swap32() : copy.swap64(),
    );
  }

  const [bytes, heap] = [Buffer.alloc(values.length * type.size), new HeapBuilder()];
  for (let row = 0; row < values.length; row++) {
    try {
      encodeValue(type, toInput(values[row] ?? null), { bytes, at: row * type.size, heap });
    } catch (error) {
      throw Fault.from(error).at(place(row));
    }
  }
  return heap.finish(bytes);
}
