import { converted, itemsIn, numeral, type LogicalArray } from './logical-array';
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { isNumeral } from '../../../../protocol/value';

/** Integers of which 0 is false, and any other true. */
export function booleans(array: LogicalArray): LogicalArray {
  if (array.element.type.kind !== 'integer') return array;

  return converted(array, {
    element: { type: { kind: 'boolean' }, label: 'bool' },
    read: (stored) => ({
      ...stored,
      values: Uint8Array.from(itemsIn(stored), (flag) => (flag ? 1 : 0)),
    }),
    write(value) {
      if (typeof value === 'boolean') return numeral(Number(value));
      if (isNumeral(value) && /^[01]$/.test(value.numeral)) return value;
      throw new Fault(`${briefJson(value)} is neither true nor false`);
    },
  });
}
