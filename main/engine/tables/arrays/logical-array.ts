import type { Column, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { Input, Numeral, Value } from '../../../../protocol/value';
import { cellValue } from '../../../../protocol/cell';
import { elementCount } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Selection } from '../../hdf5/source';
import { decodeVector, storedColumn } from '../../hdf5/values/vector';
import { storedDirect, type Meaning } from '../direct';
import type { Categories, CellWrite } from '../table';
import { rawDataset, type RawArray } from './raw-array';
import { inheriting, withShortcut } from './shortcut';

/**
 * An array as its library presents it. A layout builds one by wrapping stored arrays in masks,
 * dictionaries, units and the like, and shows it as a column or as planes.
 */
export interface LogicalArray {
  shape: number[];
  /** What every element is. */
  element: Omit<Column, 'name'>;
  datasets: Dataset[];
  categories?: Categories | undefined;
  /** The selected block, in row-major order. */
  read: (selection: Selection) => Promise<Vector>;
  planWrite(index: number[], value: Input): Promise<CellWrite[]>;
}

/** The values as they are stored. */
export function decoded(raw: RawArray): LogicalArray {
  const { type, label } = storedColumn('', raw.type);
  const array: LogicalArray = {
    shape: raw.shape,
    element: { type, label },
    datasets: [raw.dataset],
    read: async (selection) => decodeVector(...(await raw.read(selection))),
    planWrite: (index, value) => Promise.resolve([{ ...raw.cell(index), value }]),
  };

  const line = {
    dataset: raw.dataset,
    type: raw.type,
    offset: raw.offset,
    axis: 0,
    at: raw.shape.map(() => 0),
  };
  return withShortcut(array, { ...storedDirect(line), axes: [...raw.shape.keys()] });
}

export function storedArray(dataset: Dataset): LogicalArray {
  return decoded(rawDataset(dataset));
}

export interface Conversion {
  element: LogicalArray['element'];
  read: (stored: Vector) => Vector;
  /** Gives the value to store, or throws the reason why there is none. */
  write: (value: Input) => Input;
  /** What a filter may assume of the result, given what it could of the array beneath. */
  meaning?: (inner: Meaning) => Meaning | undefined;
}

/** An array whose elements each stand for one element of another. */
export function converted(array: LogicalArray, conversion: Conversion): LogicalArray {
  const { element, read, write, meaning } = conversion;
  return inheriting(
    array,
    (inner) => ({
      meaning: meaning?.(inner.meaning) ?? { kind: 'other' },
      decode: async (stored) => read(await inner.decode(stored)),
    }),
    {
      ...array,
      element,
      read: async (selection) => read(await array.read(selection)),
      planWrite: async (index, value) => array.planWrite(index, write(value)),
    },
  );
}

/** An array that is not stored, since every element is the same or there are none. */
export function uniform(
  shape: number[],
  element: LogicalArray['element'],
  value: Value = null,
): LogicalArray {
  return {
    shape,
    element,
    datasets: [],
    read: ({ count }) =>
      Promise.resolve({ values: new Array<Value>(elementCount(count)).fill(value) }),
    planWrite: refusing('this value is not stored in the file, so it cannot be edited'),
  };
}

/** The stored values of a vector, whatever kind of array holds them. */
export function itemsIn({ values }: Vector): Value[] {
  return Array.isArray(values) ? values : Array.from<Value>(values);
}

/** Offsets, codes and positions. */
export function integerArray(dataset: Dataset): LogicalArray {
  if (dataset.type.class !== 'integer' || dataset.shape?.length !== 1) {
    throw new Fault(`${dataset.path} is not a list of integers`);
  }
  return storedArray(dataset);
}

/** A `planWrite` that always refuses. */
export function refusing(reason: string): LogicalArray['planWrite'] {
  return () => Promise.reject(new Fault(reason));
}

export function lengthOf(array: LogicalArray): number {
  return array.shape[0] ?? 1;
}

export function numeral(value: number | bigint): Numeral {
  return { numeral: String(value) };
}

/** Part of an array of one dimension, or the whole of a scalar. */
export function readSpan(array: LogicalArray, start: number, count: number): Promise<Vector> {
  const isScalar = array.shape.length === 0;
  return array.read(isScalar ? { start: [], count: [] } : { start: [start], count: [count] });
}

/** The elements of a vector as they are shown. */
export function shownValues(array: LogicalArray, vector: Vector): Value[] {
  const { length } = vector.values;
  return Array.from({ length }, (_, at) => cellValue(array.element.type, vector, at));
}
