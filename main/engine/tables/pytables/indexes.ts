import { baseName, childPath, parentPath } from '../../../../protocol/path';
import type { Dataset } from '../../hdf5/dataset';
import type { Group, Hdf5Object } from '../../hdf5/object';

export interface Index {
  /** The column's path through nested fields. */
  field: string[];
  group: Group;
  /** `old` is the format of PyTables 1, which later versions ignore. */
  kind: 'ultralight' | 'light' | 'medium' | 'full' | 'old';
  /** PyTables ignores it, and builds it again on the next append. */
  isDirty: boolean;
  /** Completely sorted, which PyTables calls a CSI. */
  isSorted: boolean;
}

/** By the size of a stored row number. */
const KINDS: Record<number, Index['kind']> = {
  1: 'ultralight',
  2: 'light',
  4: 'medium',
  8: 'full',
};
const DEEPEST_FIELD = 32;

/** Where the indexes of the table at `path` are, if it has any. */
export function indexFolderOf(path: string): string {
  return childPath(parentPath(path), `_i_${baseName(path)}`);
}

export async function isIndexFolder(object: Hdf5Object): Promise<boolean> {
  if (object.kind !== 'group' || !baseName(object.path).startsWith('_i_')) return false;
  return /^[TC]INDEX$/.test((await object.textAttribute('CLASS').catch(() => '')) ?? '');
}

/** The dataset that holds the rows of a PyTables Table, or of a pandas table. */
export async function recordsOf(object: Hdf5Object): Promise<Dataset | undefined> {
  const isFrame = object.kind === 'group' && (await object.textAttribute('pandas_type'));
  const table = isFrame ? await object.optionalMember('table') : object;
  const isTable =
    table?.kind === 'dataset' && table.type.class === 'compound' && table.shape?.length === 1;
  return isTable && (await table.textAttribute('CLASS')) === 'TABLE' ? table : undefined;
}

async function indexesBelow(group: Hdf5Object | undefined, field: string[]): Promise<Index[]> {
  if (group?.kind !== 'group' || field.length > DEEPEST_FIELD) return [];

  const word = await group.textAttribute('CLASS');
  if (word === 'INDEX' || word === 'CINDEX') {
    const rows = await group.optionalMember('indices');
    const kind = word === 'INDEX' && rows?.kind === 'dataset' ? KINDS[rows.type.size] : undefined;
    const isDirty = Boolean(await group.attribute('DIRTY'));
    // PyTables does not note it of an index that has no more than its last row.
    const isOneRun = rows?.kind === 'dataset' && rows.shape?.[0] === 0;
    const isSorted = kind === 'full' && Boolean((await group.attribute('is_csi')) ?? isOneRun);
    return [{ field, group, kind: kind ?? 'old', isDirty, isSorted }];
  }

  const indexes: Index[] = [];
  for (const name of await group.memberNames())
    indexes.push(...(await indexesBelow(await group.optionalMember(name), [...field, name])));
  return indexes;
}

export async function indexesOf({ content, place, type }: Dataset): Promise<Index[]> {
  if (type.class !== 'compound') return [];

  const path = parentPath(place.path);
  const parent = (await content.objectAt({ file: place.file, path }, path)) as Group;
  return indexesBelow(await parent.optionalMember(baseName(indexFolderOf(place.path))), []);
}

export function columnOf({ field }: Pick<Index, 'field'>): string {
  return field.join('.');
}
