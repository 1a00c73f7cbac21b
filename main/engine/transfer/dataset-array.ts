import { blocksOf } from '../hdf5/blocks';
import { fieldsOf, isBoolean, isComplex, isIeee, type DataType } from '../hdf5/data-type';
import { keyClassOf } from '../hdf5/kernel';
import type { Hdf5Object } from '../hdf5/object';
import { parseSlice, wholeAxis } from '../query/slice';
import { storedElement } from './binary/element';
import type { SourceArray } from './binary/source-array';
import { ByteReader, type Bytes } from './bytes';

/** Whether NumPy has the type, byte for byte. */
function isUsual(type: DataType): boolean {
  if (isBoolean(type)) return type.size === 1;
  if (type.class === 'float') return isIeee(type);
  if (type.class === 'string') return !type.variable && type.padding === 'null';
  if (type.class !== 'compound' && type.class !== 'complex')
    return type.class === 'integer' && keyClassOf(type) !== undefined;

  const parts = fieldsOf(type);
  return (
    isComplex(type) &&
    type.size >= 8 &&
    parts.every(
      (part, at) =>
        isUsual(part.type) &&
        2 * part.offset === at * type.size &&
        2 * part.type.size === type.size,
    )
  );
}

/** A slice of an array of plain values, in its own type and dimensions. */
export function datasetArray(
  object: Hdf5Object,
  slice: string | undefined,
): SourceArray | undefined {
  if (object.kind !== 'dataset' || !object.shape || !isUsual(object.type)) return undefined;

  const [dataset, type, shape] = [object, object.type, object.shape];
  const ranges = slice === undefined ? shape.map(wholeAxis) : parseSlice(slice, shape);
  async function* bytes(): Bytes {
    const step = ranges.some((range) => range.step > 1)
      ? ranges.map((range) => range.step)
      : undefined;
    for (const { start, count } of blocksOf(
      ranges.map((range) => range.count),
      type.size,
      null,
    )) {
      const corner = ranges.map((range, axis) => range.start + (start[axis] ?? 0) * range.step);
      yield (await dataset.read({ start: corner, count, step })).bytes;
    }
  }

  return {
    name: '',
    element: storedElement(type),
    shape: ranges.filter(({ isIndex }) => !isIndex).map(({ count }) => count),
    isFortran: false,
    open: () => Promise.resolve(new ByteReader(bytes())),
  };
}
