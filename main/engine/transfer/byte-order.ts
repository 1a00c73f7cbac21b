import { fieldsOf, type ByteOrder, type DataType } from '../hdf5/data-type';
import { BYTES_AT_ONCE } from '../hdf5/blocks';
import { storedElement } from './binary/element';
import type { SourceArray } from './binary/source-array';
import { ByteReader, type Bytes } from './bytes';

export function inOrder(type: DataType, order: ByteOrder): DataType {
  if (type.class === 'integer' || type.class === 'float') return { ...type, order };
  if (type.class !== 'compound' && type.class !== 'complex') return type;
  return {
    class: 'compound',
    size: type.size,
    fields: fieldsOf(type).map((field) => ({ ...field, type: inOrder(field.type, order) })),
  };
}

/** An array of numbers or complex numbers, with its bytes in that order. */
export function arrayInOrder(array: SourceArray, order: ByteOrder | undefined): SourceArray {
  const { type } = array.element;
  const part =
    type?.class === 'compound' || type?.class === 'complex' ? fieldsOf(type)[0]?.type : type;
  if (!type || !order || !part || !('order' in part) || part.order === order || part.size === 1)
    return array;

  const swap = part.size === 2 ? 'swap16' : part.size === 4 ? 'swap32' : 'swap64';
  async function* swapped(): Bytes {
    const reader = await array.open();
    for (let block; (block = await reader.take(BYTES_AT_ONCE)).length > 0;) yield block[swap]();
  }
  return {
    ...array,
    element: storedElement(inOrder(type, order)),
    open: () => Promise.resolve(new ByteReader(swapped())),
  };
}
