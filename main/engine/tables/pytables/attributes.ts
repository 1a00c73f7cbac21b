import type { Value } from '../../../../protocol/value';
import type { Hdf5Object } from '../../hdf5/object';
import { decodeAll } from '../../hdf5/values/decode';
import type { Pickled } from '../pickle/pickled';
import { Presenter } from '../pickle/presenter';
import { withoutPadding } from '../pickle/strings';
import { unpickle } from '../pickle/unpickle';

const PICKLE_END = '.'.charCodeAt(0);

/** Far above the 64 KiB that PyTables lets an attribute have. */
const ATTRIBUTE_SIZE = 2 ** 20;

function asPickled(value: Value, isInteger: boolean): Pickled {
  if (Array.isArray(value))
    return { kind: 'list', items: value.map((item) => asPickled(item, isInteger)) };
  if (typeof value === 'number' && isInteger) return BigInt(value);
  return typeof value === 'object' ? null : value;
}

/** An attribute as Python sees it. PyTables pickles what is no NumPy value, into a string of bytes. */
export async function pythonAttribute(
  object: Hdf5Object,
  name: string,
): Promise<Pickled | undefined> {
  const stored = await object.storedAttribute(name);
  if (!stored) return undefined;

  const { elements, shape } = stored;
  const { type } = elements;
  if (type.class === 'string' && shape === null) return '';

  const value = decodeAll(elements, shape);
  if (type.class === 'bitfield' && shape?.length === 0) return Boolean(value);

  const plain = asPickled(value, type.class === 'integer');
  if (type.class !== 'string' || type.variable || type.utf8) return plain;

  // Text may end in a full stop too.
  const bytes = withoutPadding(elements.bytes);
  if (bytes.at(-1) !== PICKLE_END) return plain;
  return unpickle(bytes).then(
    ({ root }) => root,
    () => plain,
  );
}

/** A part of an attribute, as a value. */
export function plainValue(pickled: Pickled | undefined): Value {
  return new Presenter(ATTRIBUTE_SIZE).value(pickled ?? null);
}

/** `undefined` where the attribute is absent, `None`, or no text. */
export async function pythonText(object: Hdf5Object, name: string): Promise<string | undefined> {
  const value = plainValue(await pythonAttribute(object, name));
  return typeof value === 'string' ? value : undefined;
}
