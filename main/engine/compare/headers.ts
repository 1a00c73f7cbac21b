/** All of an object but its values and its members. */

import { Fault } from '../../../protocol/fault';
import { shapeText } from '../../../protocol/quantities';
import type { Value } from '../../../protocol/value';
import { elementCount, type DataType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { filterLabel } from '../hdf5/filters';
import type { Hdf5Object } from '../hdf5/object';
import type { StoredAttribute } from '../hdf5/source';
import { typeCode } from '../hdf5/type-name';
import { decodeAll } from '../hdf5/values/decode';
import { Presenter } from '../tables/pickle/presenter';
import { pickleIn } from '../tables/pytables/attributes';
import { changed, named, type Comparison, type Finding, type Names } from './comparison';
import { sameElement } from './same';
import { fillOf } from './values';

/** Without the padding between fields, and with an enum's members in one order. */
function essence(type: DataType): unknown {
  if (type.class === 'compound')
    return type.fields.map((field) => [field.name, essence(field.type)]);
  if (type.class === 'array') return [type.shape, essence(type.base)];
  if (type.class === 'sequence') return { sequence: essence(type.base) };
  if (type.class !== 'enum') return type;
  return { ...type, members: type.members.toSorted((a, b) => (a.name < b.name ? -1 : 1)) };
}

/** The first property in which two types that print alike differ, as each has it. */
function detail(a: unknown, b: unknown, key = ''): [string, string] | undefined {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b)
    return a === b ? undefined : [`, ${key} ${String(a)}`, `, ${key} ${String(b)}`];

  const others = new Map(Object.entries(b));
  return Object.entries(a)
    .map(([name, part]) => detail(part, others.get(name), name))
    .find(Boolean);
}

function compareTypes(what: string, a: DataType, b: DataType): Finding[] {
  const [ours, theirs] = [essence(a), essence(b)];
  if (JSON.stringify(ours) === JSON.stringify(theirs)) {
    const padding = (type: DataType): string =>
      `${type.size} bytes${type.class === 'compound' ? `, fields at ${type.fields.map(({ offset }) => offset).join(' ')}` : ''}`;
    return changed('padding', padding(a), padding(b), true);
  }

  const [x, y] = (typeCode(a) === typeCode(b) && detail(ours, theirs)) || ['', ''];
  return [{ change: 'changed', what, a: typeCode(a) + x, b: typeCode(b) + y }];
}

async function attributeOf(
  object: Hdf5Object,
  name: string,
  names: Names,
): Promise<StoredAttribute | undefined> {
  const stored = await object.storedAttribute(name);
  return stored && { ...stored, elements: await named(stored.elements, names) };
}

async function shown(attribute: StoredAttribute): Promise<Value> {
  const pickle = attribute.shape?.length === 0 ? await pickleIn(attribute) : undefined;
  return pickle
    ? new Presenter(pickle.size).cell(pickle.root)
    : decodeAll(attribute.elements, attribute.shape);
}

async function compareAttribute(
  { names, tolerance }: Comparison,
  [first, second]: [Hdf5Object, Hdf5Object],
  name: string,
): Promise<Finding[]> {
  const [a, b] = [
    await attributeOf(first, name, names[0]),
    await attributeOf(second, name, names[1]),
  ];
  const what = 'attribute';
  if (!a) return b ? [{ change: 'added', what, b: await shown(b) }] : [];
  if (!b) return [{ change: 'removed', what, a: await shown(a) }];

  const spot = ({ elements }: StoredAttribute, flat: number) => ({
    type: elements.type,
    stored: elements,
    bytes: elements.bytes,
    at: flat * elements.type.size,
  });
  let isSame = JSON.stringify(a.shape) === JSON.stringify(b.shape);
  for (let flat = 0; isSame && flat < elementCount(a.shape); flat++)
    isSame = sameElement(spot(a, flat), spot(b, flat), tolerance);

  if (isSame) return compareTypes('type of attribute', a.elements.type, b.elements.type);
  return [{ change: 'changed', what, a: await shown(a), b: await shown(b) }];
}

async function compareStorage({ names }: Comparison, a: Dataset, b: Dataset): Promise<Finding[]> {
  const facts = async (dataset: Dataset, known: Names): Promise<[string, string][]> => {
    const { layout, chunks, filters, externalFiles, virtualSources } = dataset.storage;
    const { maxShape } = dataset.description;
    const canGrow = String(maxShape) !== String(dataset.shape ?? []) || maxShape.includes(null);
    const elsewhere = [
      ...externalFiles.map(({ file, offset }) => `${file} from byte ${offset}`),
      ...virtualSources.map(({ file, path }) => `${file}::${path}`),
    ];
    return [
      ['chunks', chunks ? shapeText(chunks) : layout],
      ['filters', filters.map(filterLabel).join(', ') || 'none'],
      [
        'maximum shape',
        canGrow ? maxShape.map((side) => side ?? 'unlimited').join(' × ') : 'fixed',
      ],
      ['fill value', await fillOf(dataset, known).catch(() => 'unreadable')],
      ['sources', elsewhere.join(', ') || 'none'],
    ];
  };

  const theirs = await facts(b, names[1]);
  return (await facts(a, names[0])).flatMap(([what, text], at) =>
    changed(what, text, theirs[at]?.[1] ?? '', true),
  );
}

export function unknown(what: string, error: unknown): Finding[] {
  const fault = Fault.from(error);
  if (fault.code === 'cancelled') throw fault;
  return [{ change: 'unknown', what, a: fault.message }];
}

/** For two objects of one kind. */
export async function compareHeaders(
  comparison: Comparison,
  a: Hdf5Object,
  b: Hdf5Object,
  ignoredAttributes: string[] = [],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  if (a.kind !== 'group' && b.kind !== 'group')
    findings.push(...compareTypes('type', a.description.type, b.description.type));
  if (a.kind === 'dataset' && b.kind === 'dataset')
    findings.push(
      ...changed('shape', shapeText(a.shape), shapeText(b.shape)),
      ...(await compareStorage(comparison, a, b)),
    );

  for (const name of new Set([...(await a.attributeNames()), ...(await b.attributeNames())])) {
    if (ignoredAttributes.includes(name)) continue;
    const found = await compareAttribute(comparison, [a, b], name).catch((error: unknown) =>
      unknown('attribute', error),
    );
    findings.push(...found.map((finding) => ({ ...finding, name })));
  }
  return findings;
}
