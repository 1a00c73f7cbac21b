import { Fault } from '../../../protocol/fault';
import type { Attribute, ObjectDescription } from '../../../protocol/object';
import { baseName, normalPath, parentPath } from '../../../protocol/path';
import { bytesText, grouped } from '../../../protocol/quantities';
import type { Content } from '../hdf5/content';
import type { Hdf5Object } from '../hdf5/object';
import { outlineOf } from '../hdf5/outline';
import { typeLabel } from '../hdf5/type-name';
import { decodeAll } from '../hdf5/values/decode';
import { columnTypeOf } from '../hdf5/values/vector';
import { opensAsPlot } from '../plot/hints';
import { offersColumns } from '../tables/group-columns';
import { tableOf } from '../tables/open-table';
import { Presenter } from '../tables/pickle/presenter';
import { isFromPyTables, pickleIn } from '../tables/pytables/attributes';
import { columnOf, indexesOf, recordsOf } from '../tables/pytables/indexes';
import { warningsOf } from '../tables/table';
import { entryOf, groupAt, memberEntry } from './entry';
import { datasetFacts, indexFact, tableFacts, typeFacts, type Fact } from './facts';

type Findings = Pick<ObjectDescription, 'facts' | 'warnings'>;

async function fileFacts({ content, place: { file } }: Hdf5Object): Promise<Fact[]> {
  // The file may have gone from its path, which the document's own notice tells.
  const outline = await outlineOf(content, file).catch(() => undefined);
  const facts = [{ name: 'File', text: file }];
  if (outline) facts.push({ name: 'File size', text: bytesText(outline.size) });
  if (outline?.userBlockSize)
    facts.push({ name: 'User block', text: bytesText(outline.userBlockSize) });
  return facts;
}

async function examine(object: Hdf5Object, isTable: boolean): Promise<Findings> {
  if (object.kind === 'dataset')
    return { facts: await datasetFacts(object), warnings: await object.warnings() };
  if (object.kind === 'datatype')
    return { facts: typeFacts(object.description.type), warnings: [] };

  const facts = object.path === '/' ? await fileFacts(object) : [];
  const table = isTable ? await tableOf(object).catch(() => undefined) : undefined;
  if (table)
    return { facts: [...facts, ...(await tableFacts(table))], warnings: await warningsOf(table) };
  return {
    facts: [...facts, { name: 'Members', text: grouped(object.description.members) }],
    warnings: [],
  };
}

export async function describeObject(content: Content, given: string): Promise<ObjectDescription> {
  const path = normalPath(given);
  const group = await groupAt(content, parentPath(path));
  const entry =
    path === '/' ? await entryOf(group, true) : await memberEntry(group, baseName(path), true);

  if (entry.kind === 'broken') {
    if (entry.error?.code === 'notFound' && !entry.link) throw Fault.revive(entry.error);
    return { ...entry, facts: [], warnings: [], offersColumns: false };
  }

  const object = await content.object(path);
  const findings = await examine(object, entry.kind === 'table');
  const indexes = await recordsOf(object)
    .then((table) => table && indexesOf(table))
    .catch(() => undefined);
  findings.facts.push(...(indexes?.map(indexFact) ?? []));
  return {
    ...entry,
    ...findings,
    storedShape: object.kind === 'dataset' ? object.shape : undefined,
    opensAsPlot: await opensAsPlot(object, entry.kind === 'table'),
    indexed: indexes?.map(columnOf),
    offersColumns: entry.kind === 'group' && (await offersColumns(object)),
  };
}

async function readAttribute(object: Hdf5Object, name: string): Promise<Attribute> {
  try {
    const stored = await object.storedAttribute(name);
    if (!stored) throw new Fault('the attribute cannot be opened');

    const { elements, shape } = stored;
    const { kind } = columnTypeOf(elements.type);
    const isPlain = shape?.length === 0 && kind !== 'time' && kind !== 'duration';
    const value = decodeAll(elements, shape);
    const pickle = (await isFromPyTables(object)) ? await pickleIn(stored) : undefined;
    return {
      name,
      label: typeLabel(elements.type),
      shape,
      value,
      inputKind: isPlain ? kind : 'mixed',
      ...(pickle && { unpickled: new Presenter(pickle.size).cell(pickle.root) }),
    };
  } catch (error) {
    return {
      name,
      label: 'unreadable',
      shape: null,
      value: null,
      inputKind: 'mixed',
      error: Fault.from(error).toData(),
    };
  }
}

/** An attribute that cannot be read says so in its own place. */
export async function readAttributes(object: Hdf5Object): Promise<Attribute[]> {
  const attributes: Attribute[] = [];
  for (const name of await object.attributeNames())
    attributes.push(await readAttribute(object, name));
  return attributes;
}
