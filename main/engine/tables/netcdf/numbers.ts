import { cellValue } from '../../../../protocol/cell';
import type { Vector } from '../../../../protocol/column';
import type { Input } from '../../../../protocol/value';
import type { DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { encodeAll } from '../../hdf5/values/encode';
import { columnTypeOf, decodeVector } from '../../hdf5/values/vector';
import { itemsIn, numeral } from '../arrays/logical-array';

export type Numeric = number | bigint;

export function numbersIn(vector: Vector): Numeric[] {
  return itemsIn(vector).filter((item) => typeof item === 'number' || typeof item === 'bigint');
}

/** An attribute's numbers with their exact values, which for a float32 is not how they print. */
export async function numericAttribute(dataset: Dataset, name: string): Promise<Numeric[]> {
  const stored = await dataset.storedAttribute(name);
  return stored ? numbersIn(decodeVector(stored.elements)) : [];
}

export function asInput(value: Numeric): Input {
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : numeral(value);
}

/** What `value` would read back as from `type`. Throws where it does not fit. */
export function asStored(type: DataType, value: Input): Vector {
  return decodeVector({ ...encodeAll(type, [], value), type });
}

export function shownNumber(type: DataType, vector: Vector): Numeric {
  return cellValue(columnTypeOf(type), vector, 0) as Numeric;
}
