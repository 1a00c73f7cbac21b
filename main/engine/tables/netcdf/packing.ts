import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { floatType, type DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { typeLabel } from '../../hdf5/type-name';
import { converted, type LogicalArray } from '../arrays/logical-array';
import { asInput, asStored, numbersIn, numericAttribute, shownNumber } from './numbers';

/** As in NumPy: float32 holds every value of these types. */
function fitsSingle(type: DataType): boolean {
  return type.size <= (type.class === 'float' ? 4 : 2);
}

/** Physical values: stored × `scale_factor` + `add_offset`, in the precision of those two. */
export async function unpacked(array: LogicalArray, dataset: Dataset): Promise<LogicalArray> {
  const [scale = 1] = (await numericAttribute(dataset, 'scale_factor')).map(Number);
  const [offset = 0] = (await numericAttribute(dataset, 'add_offset')).map(Number);
  if (scale === 1 && offset === 0) return array;

  const types = [dataset.type];
  for (const name of ['scale_factor', 'add_offset']) {
    const attribute = await dataset.storedAttribute(name);
    if (attribute) types.push(attribute.elements.type);
  }
  const type = floatType(types.every(fitsSingle) ? 4 : 8);

  const unpack = (stored: (number | bigint)[]): Float32Array | Float64Array =>
    type.size === 4
      ? Float32Array.from(stored, (value) => Math.fround(Number(value) * scale) + offset)
      : Float64Array.from(stored, (value) => Number(value) * scale + offset);

  return converted(array, {
    element: { type: { kind: 'float' }, label: `${typeLabel(type)} from ${array.element.label}` },
    read: (vector) => ({ ...vector, values: unpack(numbersIn(vector)) }),
    write(value) {
      if (value === null) return null;

      const wanted = Number(shownNumber(type, asStored(type, value)));
      const steps = (wanted - offset) / scale;
      if (array.element.type.kind === 'float') return asInput(steps);

      // Unpacking has a rounding error of its own, so a value need only be as near as that.
      const nearest = Number(shownNumber(type, { values: unpack([Math.round(steps)]) }));
      const slack = 2 ** (1 - type.mantissaBits) * (Math.abs(wanted) + Math.abs(offset));
      if (Math.abs(nearest - wanted) <= slack) return asInput(Math.round(steps));
      throw new Fault(
        `${briefJson(value)} lies between the steps that this variable is packed in; the nearest is ${nearest}`,
      );
    },
  });
}
