import { Fault } from '../../../../protocol/fault';
import { copyParts } from '../../hdf5/copy-parts';
import type { DataType } from '../../hdf5/data-type';
import { typeLabel } from '../../hdf5/type-name';
import { countOf, plainStored, type Elements, type Stored } from '../../hdf5/values/elements';
import { columnTypeOf, decodeVector } from '../../hdf5/values/vector';
import { convertVector } from './convert';
import { formOfType } from './form';
import { pack } from './pack';

/** Stored elements as elements of another type. */
export function convertElements(
  elements: Elements,
  type: DataType,
  place: (at: number) => string,
): Stored {
  const old = elements.type;
  const isText =
    old.class === 'string' && type.class === 'string' && !old.variable && !type.variable;

  // Text that only gains room keeps its bytes, in whatever encoding they are.
  if (isText && old.padding === type.padding && old.size <= type.size) {
    const bytes = Buffer.alloc(countOf(elements) * type.size, type.padding === 'space' ? ' ' : 0);
    copyParts({ bytes: elements.bytes, size: old.size }, { bytes, size: type.size }, [
      [0, 0, old.size],
    ]);
    return plainStored(bytes);
  }

  const from = columnTypeOf(old);
  if (from.kind === 'mixed') throw new Fault(`values of ${typeLabel(old)} cannot be converted`);

  const form = formOfType(type);
  const vector = convertVector(from, decodeVector(elements), form, place);
  const gap = form.kind === 'float' ? -1 : (vector.missing?.indexOf(1) ?? -1);
  if (gap >= 0)
    throw new Fault(`${place(gap)} is NaN or empty, which does not fit ${typeLabel(type)}`);
  return pack(type, vector, place);
}
