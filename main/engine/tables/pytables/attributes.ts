import type { Value } from '../../../../protocol/value';
import type { Hdf5Object } from '../../hdf5/object';
import type { StoredAttribute } from '../../hdf5/source';
import { decodeAll } from '../../hdf5/values/decode';
import type { Pickled } from '../pickle/pickled';
import { Presenter } from '../pickle/presenter';
import { withoutPadding } from '../pickle/strings';
import { unpickle, type Pickle } from '../pickle/unpickle';

const PICKLE_END = '.'.charCodeAt(0);

/** Far above the 64 KiB that PyTables lets an attribute have. */
const ATTRIBUTE_SIZE = 2 ** 20;

function asPickled(value: Value, isInteger: boolean): Pickled {
  if (Array.isArray(value))
    return { kind: 'list', items: value.map((item) => asPickled(item, isInteger)) };
  if (typeof value === 'number' && isInteger) return BigInt(value);
  return typeof value === 'object' ? null : value;
}

/** PyTables pickles what is no NumPy value, into a string of bytes. Text may end in a full stop too. */
export async function pickleIn({ elements }: StoredAttribute): Promise<Pickle | undefined> {
  const { type } = elements;
  if (type.class !== 'string' || type.variable || type.utf8) return undefined;

  const bytes = withoutPadding(elements.bytes);
  return bytes.at(-1) === PICKLE_END ? unpickle(bytes).catch(() => undefined) : undefined;
}

/** An attribute as Python sees it. */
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

  const pickle = await pickleIn(stored);
  return pickle ? pickle.root : asPickled(value, type.class === 'integer');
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

/** Whether PyTables wrote the file that holds the object, or the object bears its marks. */
export async function isFromPyTables(object: Hdf5Object): Promise<boolean> {
  const { content, place } = object;
  const own = await object.attributeNames();
  if (['CLASS', 'TITLE', 'VERSION'].every((mark) => own.includes(mark))) return true;

  const isOwn = place.file === content.file;
  const root = await (isOwn ? content.object('/') : content.objectAt({ ...place, path: '/' }, '/'));
  return (await root.attributeNames()).includes('PYTABLES_FORMAT_VERSION');
}
