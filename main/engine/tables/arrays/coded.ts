import { valueText } from '../../../../protocol/cell';
import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { briefJson, printJson } from '../../../../protocol/json';
import { isNumeral, NUMERAL, type Input, type Value } from '../../../../protocol/value';
import { wholeValue } from '../../hdf5/values/numeral';
import {
  converted,
  itemsIn,
  lengthOf,
  numeral,
  readSpan,
  shownValues,
  type LogicalArray,
} from './logical-array';
import { ENTRIES_A_READ, lookUp } from './look-up';
import { inheriting, type Shortcut } from './shortcut';

function matches(label: Value, input: Input): boolean {
  if (label === null || input === null) return label === input;
  if (typeof input === 'object' && !isNumeral(input)) return false;

  const text = isNumeral(input) ? input.numeral : String(input);
  if (typeof label === 'bigint' && NUMERAL.test(text)) return label === wholeValue(text);
  if (typeof label === 'number' && NUMERAL.test(text)) return label === Number(text);
  return valueText(label) === text;
}

async function codeOf(dictionary: LogicalArray, input: Input): Promise<number> {
  const size = lengthOf(dictionary);
  for (let start = 0; start < size; start += ENTRIES_A_READ) {
    const vector = await readSpan(dictionary, start, Math.min(ENTRIES_A_READ, size - start));
    const found = shownValues(dictionary, vector).findIndex((label) => matches(label, input));
    if (found >= 0) return start + found;
  }

  if (input === null) throw new Fault('this column has no category for a missing value');
  throw new Fault(
    `${briefJson(input)} is not one of this column's categories; choose one of them`,
    { code: 'notFound' },
  );
}

/** Integer codes that stand for the entries of a dictionary, and take on their type. */
export function expanded(
  codes: LogicalArray,
  dictionary: LogicalArray,
  missingCode?: number,
): LogicalArray {
  if (dictionary.shape.length > 1) throw new Fault('its categories are not a list');
  const size = lengthOf(dictionary);
  const known = new Map<string, number>();

  function entriesFor(vector: Vector): Promise<Vector> {
    const positions = itemsIn(vector).map((code, at) =>
      vector.missing?.[at] || Number(code) === missingCode ? null : Number(code),
    );

    const stray = positions.find((code) => code !== null && !(code >= 0 && code < size));
    if (stray !== undefined) {
      const place = codes.datasets[0]?.path ?? 'the column';
      throw new Fault(`${place} holds the code ${stray}, but there are ${size} categories`);
    }
    return lookUp(dictionary, positions);
  }

  const throughCodes = (inner: Shortcut): Partial<Shortcut> => ({
    meaning:
      inner.meaning.kind === 'numbers'
        ? { kind: 'codes', least: Math.min(0, missingCode ?? 0), most: size - 1 }
        : { kind: 'other' },
    decode: async (stored) => entriesFor(await inner.decode(stored)),
  });

  return inheriting(codes, throughCodes, {
    shape: codes.shape,
    element: dictionary.element,
    datasets: [...codes.datasets, ...dictionary.datasets],
    read: async (selection) => entriesFor(await codes.read(selection)),

    async planWrite(index, value) {
      const key = printJson(value);
      const code =
        (value === null ? missingCode : known.get(key)) ?? (await codeOf(dictionary, value));
      known.set(key, code);
      return codes.planWrite(index, numeral(code));
    },
  });
}

/** The same as categories: labels from a closed set, whatever their type. */
export function coded(
  codes: LogicalArray,
  dictionary: LogicalArray,
  { missingCode, isOrdered = false }: { missingCode?: number; isOrdered?: boolean } = {},
): LogicalArray {
  const entries = expanded(codes, dictionary, missingCode);
  const array = converted(entries, {
    element: { type: { kind: 'label' }, label: 'category' },
    read: (vector) => ({ values: shownValues(entries, vector), missing: vector.missing }),
    write: (value) => value,
    meaning: (inner) => inner,
  });

  let all: Promise<Value[]> | undefined;
  const labels = (): Promise<Value[]> =>
    (all ??= readSpan(dictionary, 0, lengthOf(dictionary)).then((vector) =>
      shownValues(dictionary, vector),
    ));
  return { ...array, categories: { type: dictionary.element.type, isOrdered, labels } };
}
