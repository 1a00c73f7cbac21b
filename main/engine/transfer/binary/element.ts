/** Elements of a fixed size, as NumPy, FITS and raw files hold them, and the columns in them. */
import type { NumberArray } from '../../../../protocol/column';
import { formOfType, type Form } from '../../edits/columns/form';
import { encodeTexts, type Texts } from '../../edits/columns/texts';
import { copyParts } from '../../hdf5/copy-parts';
import {
  elementCount,
  floatType,
  fieldsOf,
  INT64,
  integerType,
  type DataType,
} from '../../hdf5/data-type';
import { plainStored } from '../../hdf5/values/elements';
import { decodeText } from '../../hdf5/values/text';
import { decodeVector } from '../../hdf5/values/vector';
import { NOT_A_TIME, type TimeType } from '../../tables/arrays/times';
import { unflatten } from '../../tables/leaves';
import type { Batch, Heading, Run } from '../rows';

/** One column within an element. `decode` gets its bytes from many elements, side by side. */
export interface Leaf {
  heading: Heading;
  offset: number;
  size: number;
  decode: (bytes: Buffer) => Run;
}

export interface Element {
  size: number;
  /** The HDF5 type with the same bytes, where there is one. */
  type: DataType | undefined;
  /** Their names are what follows the element's own: ``, `.x`, `[2]`. */
  leaves: Leaf[];
}

export function oneLeaf(
  size: number,
  form: Form,
  decode: Leaf['decode'],
  type?: DataType,
): Element {
  return { size, type, leaves: [{ heading: { name: '', form }, offset: 0, size, decode }] };
}

export function numbersIn(bytes: Buffer, type: DataType): NumberArray {
  return decodeVector({ ...plainStored(bytes), type }).values as NumberArray;
}

/** Text that is padded to `width` bytes, without the padding. */
export function paddedTexts(bytes: Buffer, width: number, decode: (one: Buffer) => string): Texts {
  const values = Array.from({ length: bytes.length / width }, (_, row) =>
    decode(bytes.subarray(row * width, (row + 1) * width)),
  );
  return encodeTexts({ values });
}

export function record(
  members: { name: string; offset: number; element: Element }[],
  size: number,
  type?: DataType,
): Element {
  const leaves = members.flatMap(({ name, offset, element }) =>
    element.leaves.map((leaf) => ({
      ...leaf,
      heading: { ...leaf.heading, name: name + leaf.heading.name },
      offset: offset + leaf.offset,
    })),
  );
  return { size, type, leaves };
}

export function repeated(element: Element, shape: number[]): Element {
  if (shape.length === 0) return element;
  const [count, base] = [elementCount(shape), element.type];
  const members = Array.from({ length: count }, (_, at) => ({
    name: `[${unflatten(at, shape).join()}]`,
    offset: at * element.size,
    element,
  }));
  return record(
    members,
    count * element.size,
    base && { class: 'array', size: count * base.size, base, shape },
  );
}

export function timeElement(form: TimeType, isBig: boolean, step = 1n): Element {
  return oneLeaf(8, form, (bytes) => {
    const counts = numbersIn(bytes, { ...INT64, order: isBig ? 'big' : 'little' }) as BigInt64Array;
    const missing = counts.includes(NOT_A_TIME)
      ? Uint8Array.from(counts, (count) => Number(count === NOT_A_TIME))
      : undefined;
    return {
      values:
        step === 1n ? counts : counts.map((count) => (count === NOT_A_TIME ? count : count * step)),
      missing,
    };
  });
}

/** Numbers, booleans, text in bytes, and complex numbers as their two parts. */
export function storedElement(type: DataType): Element {
  const { size } = type;
  if (type.class === 'compound' || type.class === 'complex') {
    const members = fieldsOf(type).map((field) => ({
      ...field,
      name: `.${field.name}`,
      element: storedElement(field.type),
    }));
    return record(members, size, type);
  }
  if (type.class === 'string') {
    const trimmed = (one: Buffer): string =>
      decodeText(one.subarray(0, one.findLastIndex(Boolean) + 1));
    return oneLeaf(size, { kind: 'text' }, (bytes) => paddedTexts(bytes, size, trimmed), type);
  }
  if (type.class === 'enum')
    return oneLeaf(
      1,
      { kind: 'boolean' },
      (bytes) => ({ values: Uint8Array.from(bytes, (flag) => Number(flag > 0)) }),
      type,
    );

  const own =
    type.class === 'integer' ? integerType(size, type.signed) : floatType(size === 8 ? 8 : 4);
  return oneLeaf(size, formOfType(own), (bytes) => ({ values: numbersIn(bytes, type) }), type);
}

export function batchOf(leaves: Leaf[], size: number, records: Buffer, first: number): Batch {
  const count = records.length / size;
  const columns = leaves.map(({ heading, offset, size: width, decode }) => {
    const bytes = Buffer.alloc(count * width);
    copyParts({ bytes: records, size }, { bytes, size: width }, [[offset, 0, width]]);
    return { heading, run: decode(bytes) };
  });
  return { kind: 'batch', count, columns, place: (row) => `row ${first + row}` };
}
