import type { NumberArray, Vector } from '../../../../protocol/column';
import { elementCount } from '../../hdf5/data-type';

/** Zeros, in the same kind of typed array. */
export function zerosLike(values: NumberArray, length: number): NumberArray {
  return new (values.constructor as new (length: number) => NumberArray)(length);
}

/** Room for `length` values of the same kind. */
export function blankLike(values: Vector['values'], length: number): Vector['values'] {
  return Array.isArray(values) ? new Array<null>(length).fill(null) : zerosLike(values, length);
}

/** The elements at `positions`. A negative position gives a missing value. */
export function pick({ values, missing }: Vector, positions: Int32Array): Vector {
  const { length } = positions;
  const picked = blankLike(values, length);
  const slots: Record<number, unknown> = picked;
  const gaps = new Uint8Array(length);

  positions.forEach((from, to) => {
    if (from < 0 || missing?.[from]) gaps[to] = 1;
    else slots[to] = values[from];
  });
  return { values: picked, ...(gaps.includes(1) && { missing: gaps }) };
}

/** How far apart neighbours on each axis lie in a row-major block. */
export function stridesOf(shape: number[]): number[] {
  return shape.map((_, axis) => elementCount(shape.slice(axis + 1)));
}

/** The positions of a block of `shape`, in row-major order, where its axes have `strides`. */
export function stridedPositions(shape: number[], strides: number[], first = 0): Int32Array {
  let positions = Int32Array.of(first);

  shape.forEach((size, axis) => {
    const stride = strides[axis] ?? 0;
    const inner = new Int32Array(positions.length * size);
    positions.forEach((start, at) => {
      for (let step = 0; step < size; step++) inner[at * size + step] = start + step * stride;
    });
    positions = inner;
  });
  return positions;
}
