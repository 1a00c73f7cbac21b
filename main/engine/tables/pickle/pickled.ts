/**
 * What a pickle describes, with nothing imported or called. An int is a bigint, and a float a
 * number. Parts may be shared and may form cycles, so only `Presenter` walks a whole one.
 */
export type Pickled =
  null | boolean | bigint | number | string | Bytes | Collection | Dict | Global | Instance;

export type Entry = [key: Pickled, value: Pickled];

/** Also a Python 2 `str` that is not ASCII, since that may be text or not. */
export interface Bytes {
  kind: 'bytes';
  bytes: Buffer;
  as?: 'str' | 'bytearray';
}

export interface Collection {
  kind: 'list' | 'tuple' | 'set';
  items: Pickled[];
  isFrozen?: true;
}

export interface Dict {
  kind: 'dict';
  entries: Entry[];
}

/** The opcode that made an object, with its operands, so that it can be written just so again. */
export interface Recipe {
  how: 'reduce' | 'new' | 'newWithKeywords';
  operands: Pickled[];
}

/** A class or function, by name. */
export interface Global {
  kind: 'global';
  module: string;
  name: string;
  recipe?: Recipe;
}

/** The call that Python would have made, and what it would then have put into the result. */
export interface Instance {
  kind: 'instance';
  maker: Global;
  args: Pickled[];
  recipe?: Recipe;
  state?: Pickled;
  items?: Pickled[];
  entries?: Entry[];
}

type Composite = Extract<Pickled, object>;
type Maybe = Pickled | undefined;

export function is<K extends Composite['kind']>(
  kind: K,
  value: Maybe,
): value is Composite & { kind: K } {
  return typeof value === 'object' && value?.kind === kind;
}

/** `pandas.Timestamp`: the package and the name, since the modules between them move about. */
export function shortName({ module, name }: Global): string {
  const [top = ''] = module.split('.', 1);
  return `${top === '__builtin__' ? 'builtins' : top}.${name}`;
}

export function isInstance(name: string, value: Maybe): value is Instance {
  return is('instance', value) && shortName(value.maker) === name;
}

export function itemsOf(value: Maybe): Pickled[] | undefined {
  return is('list', value) || is('tuple', value) ? value.items : undefined;
}

/** A dict's value. Only strings and numbers work as keys here. */
export function entryOf(dict: Maybe, key: Pickled): Maybe {
  return is('dict', dict) ? dict.entries.findLast((entry) => entry[0] === key)?.[1] : undefined;
}

export function bytesOf(value: Maybe): Buffer | undefined {
  if (is('bytes', value)) return value.bytes;
  if (typeof value === 'string') return Buffer.from(value, 'latin1');
  if (!is('instance', value)) return undefined;

  // Protocols 0 to 2 have no opcode for bytes, and spell them as a call on Latin-1 text.
  const makers = ['_codecs.encode', 'builtins.bytes', 'builtins.bytearray'];
  const [source = '', encoding = 'latin1'] = value.args;
  if (!makers.includes(shortName(value.maker))) return undefined;
  if (encoding !== 'latin1' && encoding !== 'latin-1') return undefined;

  const inner = isInstance('_codecs.encode', source) ? source.args[0] : source;
  return is('instance', inner) ? undefined : bytesOf(inner);
}
