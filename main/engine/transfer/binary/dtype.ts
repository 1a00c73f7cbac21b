/** NumPy's description of a type. */
import { Fault } from '../../../../protocol/fault';
import { parseJson } from '../../../../protocol/json';
import { isNumeral, type Input } from '../../../../protocol/value';
import { floatType, packedCompound, type Field } from '../../hdf5/data-type';
import { parseType } from '../../hdf5/type-name';
import {
  oneLeaf,
  paddedTexts,
  record,
  repeated,
  storedElement,
  timeElement,
  type Element,
} from './element';

const MOST_LEAVES = 20_000;
const TIME_STEPS = {
  W: ['D', 7n],
  D: ['D', 1n],
  h: ['s', 3600n],
  m: ['s', 60n],
  s: ['s', 1n],
  ms: ['ms', 1n],
  us: ['us', 1n],
  ns: ['ns', 1n],
} as const;

/** The dicts, lists, tuples, strings, integers and booleans of Python, as in the header of a .npy file. */
export function parsePython(text: string): Input {
  const WORDS: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false', L: '' };
  const unescaped = (inner: string): string =>
    inner.replace(/\\(x\w\w|u\w{4}|U\w{8}|.)/g, (_, code: string) =>
      code.length > 1
        ? String.fromCodePoint(parseInt(code.slice(1), 16))
        : ({ n: '\n', t: '\t', r: '\r' }[code] ?? code),
    );

  return parseJson(
    text.replace(
      /u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|,(?=\s*[)}\]])|[()L]|True|False/g,
      (token, quoted: string | undefined) =>
        quoted ? JSON.stringify(unescaped(quoted.slice(1, -1))) : (WORDS[token] ?? ''),
    ),
  );
}

export function shapeIn(input: Input | undefined): number[] {
  const sides = (Array.isArray(input) ? input : [input ?? null]).map((side) =>
    isNumeral(side) ? Number(side.numeral) : -1,
  );
  if (sides.every((side) => Number.isSafeInteger(side) && side >= 0)) return sides;
  throw new Fault('its header has no valid shape');
}

function unicode(size: number, isBig: boolean): Element {
  const decode = (one: Buffer): string => {
    let text = '';
    for (let at = 0; at < size; at += 4)
      text += String.fromCodePoint(isBig ? one.readUInt32BE(at) : one.readUInt32LE(at));
    return text.replace(/\0+$/, '');
  };
  return oneLeaf(size, { kind: 'text' }, (bytes) => paddedTexts(bytes, size, decode));
}

/** `<f4`, `|S8`, `<U3`, `<M8[ns]`, `<c16`, or a name such as `float32`. */
export function scalarElement(code: string): Element {
  const [, mark = '', letter, digits, unit = ''] =
    /^([<>|=]?)([A-Za-z])(\d*)(?:\[(\w+)\])?$/.exec(code) ?? [];
  const [size, isBig] = [Number(digits), mark === '>'];

  if (letter === 'O')
    throw new Fault('it holds Python objects as a pickle; save it with a type of numbers or text');
  if (letter === 'U' && size > 0) return unicode(4 * size, isBig);
  if (letter === 'V') return { size, type: undefined, leaves: [] };
  if (letter === 'b' && size === 1) return storedElement(parseType('bool'));
  if (letter === 'c' && (size === 8 || size === 16)) {
    const type = floatType(size === 8 ? 4 : 8, isBig ? 'big' : 'little');
    return storedElement(
      packedCompound([
        { name: 'r', type },
        { name: 'i', type },
      ]),
    );
  }
  if (letter !== 'M' && letter !== 'm') return storedElement(parseType(code));

  if (!Object.hasOwn(TIME_STEPS, unit))
    throw new Fault(
      `times of the type ${code} cannot be read; use a unit from weeks to nanoseconds`,
    );
  const [own, step] = TIME_STEPS[unit as keyof typeof TIME_STEPS];
  return timeElement({ kind: letter === 'M' ? 'time' : 'duration', unit: own }, isBig, step);
}

export function elementOf(description: Input | undefined): Element {
  if (typeof description === 'string') return scalarElement(description);
  if (!Array.isArray(description)) throw new Fault('its header has no valid type');

  let size = 0;
  const members = description.flatMap((entry) => {
    const [label, inner, sides = []] = Array.isArray(entry) ? entry : [];
    // A field may have a title before its name, and padding has neither.
    const name = Array.isArray(label) ? label[1] : label;
    const [base, shape] = [elementOf(inner), shapeIn(sides)];
    if (shape.reduce((count, side) => count * side, base.leaves.length) > MOST_LEAVES)
      throw new Fault(`a field has more than ${MOST_LEAVES} values in each row`);

    const element = repeated(base, shape);
    size += element.size;
    if (name && element.leaves.length === 0)
      throw new Fault(`the field ${JSON.stringify(name)} has raw bytes, which no column can hold`);
    return typeof name === 'string' && name ? [{ name, offset: size - element.size, element }] : [];
  });

  const fields = members.map(({ name, offset, element: { type } }) => ({ name, offset, type }));
  const type = fields.every((field): field is Field => field.type !== undefined)
    ? ({ class: 'compound', size, fields } as const)
    : undefined;
  return record(
    members.map((member) => ({ ...member, name: `.${member.name}` })),
    size,
    type,
  );
}
