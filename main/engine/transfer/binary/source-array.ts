import { Fault } from '../../../../protocol/fault';
import { elementCount, isComplex } from '../../hdf5/data-type';
import { stridesOf } from '../../tables/arrays/pick';
import { slices } from '../../tables/spans';
import { BLOCK, type ByteReader } from '../bytes';
import type { Batch } from '../rows';
import { batchOf, repeated, type Element, type Leaf } from './element';

const MOST_COLUMNS = 20_000;
const LARGEST_TURNED = 2 ** 29;

export interface SourceArray {
  /** Within its file; empty where it is the only one there. */
  name: string;
  element: Element;
  shape: number[];
  /** The first axis runs fastest. */
  isFortran: boolean;
  /** Stands at the first element. */
  open: () => Promise<ByteReader>;
}

/** Whether it is more of an array than of a table. */
export function isPlain({ element: { type } }: SourceArray): boolean {
  return type !== undefined && (type.class !== 'compound' || isComplex(type));
}

/** A block of `shape` whose first axis runs fastest, with the last running fastest. */
export function inRowOrder(bytes: Buffer, shape: number[], size: number): Buffer {
  const [turned, strides, at] = [
    Buffer.allocUnsafeSlow(bytes.length),
    stridesOf(shape),
    shape.map(() => 0),
  ];
  for (let from = 0, to = 0; from < bytes.length;) {
    for (let byte = 0; byte < size; byte++) turned[to * size + byte] = bytes[from++] as number;
    for (let axis = 0; axis < shape.length; axis++) {
      to += strides[axis] as number;
      if (++(at[axis] as number) < (shape[axis] as number)) break;
      to -= (strides[axis] as number) * (shape[axis] as number);
      at[axis] = 0;
    }
  }
  return turned;
}

function leavesOf({ name, element, shape }: SourceArray): Leaf[] {
  if (shape.length > 2)
    throw new Fault(
      `an array of ${shape.length} dimensions is no table; import it as an array (--layout array)`,
    );
  if ((shape[1] ?? 1) * element.leaves.length > MOST_COLUMNS)
    throw new Fault(
      `it would have more than ${MOST_COLUMNS} columns; import it as an array (--layout array)`,
    );

  return repeated(element, shape.slice(1)).leaves.map((leaf) => {
    const own = name
      ? name + leaf.heading.name
      : leaf.heading.name
          .replace(/^\./, '')
          .replace(/^\[(\d+)\]/, (_, at) => `column_${Number(at) + 1}`);
    return { ...leaf, heading: { ...leaf.heading, name: own || 'value' } };
  });
}

async function rowsOf(
  array: SourceArray,
  reader: ByteReader,
): Promise<(size: number) => Promise<Buffer>> {
  const { shape, element } = array;
  if (!array.isFortran || shape.length < 2) return (size) => reader.need(size);

  const total = elementCount(shape) * element.size;
  if (total > LARGEST_TURNED)
    throw new Fault(
      "an array in Fortran's order of more than 512 MiB can only be imported as an array (--layout array)",
    );
  const turned = inRowOrder(await reader.need(total), shape, element.size);
  let done = 0;
  return (size) => Promise.resolve(turned.subarray(done, (done += size)));
}

/** Arrays of one length as the columns of one table. */
export async function* arrayBatches(arrays: SourceArray[]): AsyncGenerator<Batch> {
  const [count = 1, ...others] = arrays.map(({ shape }) => shape[0] ?? 1);
  if (others.some((other) => other !== count))
    throw new Fault(
      'its arrays differ in length, and so are no table; choose one (--part), or import them as arrays (--layout array)',
    );

  const readers: ByteReader[] = [];
  try {
    const parts = [];
    for (const array of arrays) {
      const [leaves, size] = [
        leavesOf(array),
        elementCount(array.shape.slice(1)) * array.element.size,
      ];
      if (size === 0 || leaves.length === 0) throw new Fault('it has no columns');
      readers.push(await array.open());
      parts.push({ leaves, size, next: await rowsOf(array, readers.at(-1) as ByteReader) });
    }

    const step = Math.ceil(BLOCK / parts.reduce((sum, { size }) => sum + size, 0));
    for (const rows of count > 0 ? slices({ start: 0, count }, step) : [{ start: 0, count }]) {
      const batches: Batch[] = [];
      for (const { leaves, size, next } of parts)
        batches.push(batchOf(leaves, size, await next(rows.count * size), rows.start));
      yield { ...(batches[0] as Batch), columns: batches.flatMap(({ columns }) => columns) };
    }
  } finally {
    for (const reader of readers) await reader.close();
  }
}
