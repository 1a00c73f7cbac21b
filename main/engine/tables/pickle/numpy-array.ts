import type { Value } from '../../../../protocol/value';
import { elementCount } from '../../hdf5/data-type';
import { numpyScalar, numpyTypeOf, type NumpyType } from './numpy-type';
import { bytesOf, entryOf, isInstance, itemsOf, type Instance, type Pickled } from './pickled';
import type { Walk } from './presenter';

const MAX_DIMENSIONS = 64;

interface ArrayParts {
  shape: number[];
  type: NumpyType;
  isFortran: boolean;
  data: Pickled | undefined;
}

/** An array of Python objects. Its items are in row-major order, even if it is a Fortran array. */
export interface ObjectArray {
  shape: number[];
  items: Pickled[];
}

function shapeOf(tuple: Pickled | undefined): number[] | undefined {
  const sides = itemsOf(tuple);
  if (!sides || sides.length > MAX_DIMENSIONS) return undefined;

  const shape = sides.map((side) => (typeof side === 'bigint' ? Number(side) : -1));
  return shape.every((side) => Number.isSafeInteger(side) && side >= 0) ? shape : undefined;
}

function partsOf(array: Pickled): ArrayParts | undefined {
  let sides, dtype, order, data;
  if (isInstance('numpy._reconstruct', array)) {
    [sides, dtype, order, data] = itemsOf(array.state)?.slice(-4) ?? [];
  } else if (isInstance('numpy._frombuffer', array)) {
    [data, dtype, sides, order] = array.args;
    // `K` comes with an order of axes, for an array that is contiguous in neither usual way.
    if (order !== 'C' && order !== 'F') return undefined;
  }

  const shape = shapeOf(sides);
  const type = numpyTypeOf(dtype);
  return (
    shape &&
    type && { shape, type, isFortran: order === true || order === 1n || order === 'F', data }
  );
}

export function objectArrayOf(array: Pickled): ObjectArray | undefined {
  const { shape, data } = partsOf(array) ?? {};
  const items = itemsOf(data);
  return shape && items?.length === elementCount(shape) ? { shape, items } : undefined;
}

/** Lists nested to `shape`, or `undefined` if any element is. */
function nested(
  shape: number[],
  isFortran: boolean,
  walk: Walk,
  element: (position: number) => Value | undefined,
): Value | undefined {
  const build = (axis: number, position: number): Value | undefined => {
    const side = shape[axis];
    if (side === undefined) return element(position);

    walk.spend(side);
    const stride = elementCount(isFortran ? shape.slice(0, axis) : shape.slice(axis + 1));
    const items = Array.from({ length: side }, (_, at) => build(axis + 1, position + at * stride));
    return items.every((item) => item !== undefined) ? items : undefined;
  };
  return build(0, 0);
}

function packedArray(
  { shape, type, isFortran }: Omit<ArrayParts, 'data'>,
  bytes: Buffer,
  walk: Walk,
): Value | undefined {
  if (bytes.length !== elementCount(shape) * type.size) return undefined;

  return nested(shape, isFortran, walk, (at) =>
    packedElement(type, bytes.subarray(at * type.size, (at + 1) * type.size), walk),
  );
}

function packedElement(type: NumpyType, bytes: Buffer, walk: Walk): Value | undefined {
  const { record, subarray, size } = type;
  if (bytes.length !== size) return undefined;
  walk.spendText(size);

  if (subarray) {
    const base = numpyTypeOf(subarray.base);
    const shape = shapeOf(subarray.shape);
    if (!base || !shape) return undefined;
    return walk.deeper(() => packedArray({ shape, type: base, isFortran: false }, bytes, walk));
  }
  if (!record) return numpyScalar(type, bytes);

  const fields = new Map<string, Value>();
  for (const name of record.names) {
    const [dtype, offset] = itemsOf(entryOf(record.fields, name)) ?? [];
    const own = numpyTypeOf(dtype);
    if (!own || typeof name !== 'string' || typeof offset !== 'bigint') return undefined;

    walk.spendText(name.length + record.names.length);
    const part = bytes.subarray(Number(offset), Number(offset) + own.size);
    const value = walk.deeper(() => packedElement(own, part, walk));
    if (value === undefined) return undefined;
    fields.set(name, value);
  }
  return fields;
}

export function arrayValue(array: Instance, walk: Walk): Value | undefined {
  const objects = objectArrayOf(array);
  if (objects)
    return nested(objects.shape, false, walk, (at) => walk.show(objects.items[at] ?? null));

  const parts = partsOf(array);
  const bytes = bytesOf(parts?.data);
  walk.spendText(bytes?.length ?? 0);
  return parts && bytes && packedArray(parts, bytes, walk);
}

export function scalarValue({ args: [dtype, data] }: Instance, walk: Walk): Value | undefined {
  const type = numpyTypeOf(dtype);
  const bytes = bytesOf(data);
  walk.spendText(bytes?.length ?? 0);

  // Some versions of NumPy give an empty string one character of padding.
  const isText = type?.letter === 'U' || type?.letter === 'S';
  return (
    type && bytes && packedElement(isText ? { ...type, size: bytes.length } : type, bytes, walk)
  );
}
