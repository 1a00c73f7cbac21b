/** Cells and the fields of structs each hold an array of their own, in another object. */
import { isReference, type Value } from '../../../../protocol/value';
import { elementCount } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Hdf5Object } from '../../hdf5/object';
import { transposed } from '../arrays/axes';
import { nest } from '../arrays/lists';
import {
  itemsIn,
  refusing,
  shownValues,
  storedArray,
  type LogicalArray,
} from '../arrays/logical-array';
import { referredObject } from '../arrays/referred-object';
import { plainArray } from './arrays';

/** A larger array shows as a link to itself. */
const MAX_NUMBERS_IN_A_CELL = 64;
const MAX_CHARACTERS_IN_A_CELL = 65_536;

export const CELL = { type: { kind: 'mixed' }, label: 'cell' } as const;

export const refuseCell = refusing('a cell stands for another array; open that one to edit it');

/** A small array by its values, without axes of one element; anything else as a link. */
export async function cellContent(object: Hdf5Object): Promise<Value> {
  const link = { path: object.path };
  if (object.kind !== 'dataset') return link;

  const className = (await object.textAttribute('MATLAB_class')) ?? '';
  const most = className === 'char' ? MAX_CHARACTERS_IN_A_CELL : MAX_NUMBERS_IN_A_CELL;
  if (elementCount(object.shape) > most) return link;

  const array = await plainArray(object, className).catch(() => undefined);
  if (!array || elementCount(array.shape) > most) return link;

  const { shape } = array;
  if (shape.includes(0)) return [];
  const values = shownValues(array, await array.read({ start: shape.map(() => 0), count: shape }));
  return nest(
    values,
    shape.filter((side) => side !== 1),
  );
}

/** A dataset of references, in the order of storage. */
export function storedCells(dataset: Dataset): LogicalArray {
  const references = storedArray(dataset);
  return {
    ...references,
    element: CELL,
    async read(selection) {
      const values: Value[] = [];
      for (const target of itemsIn(await references.read(selection))) {
        values.push(
          isReference(target) ? await cellContent(await referredObject(dataset, target)) : target,
        );
      }
      return { values };
    },
    planWrite: refuseCell,
  };
}

export function cellArray(dataset: Dataset): LogicalArray {
  return transposed(storedCells(dataset));
}
