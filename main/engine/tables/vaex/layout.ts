import { baseName, parentPath } from '../../../../protocol/path';
import type { Group, Hdf5Object } from '../../hdf5/object';
import { openFrame } from '../arrays/frame';
import type { Layout } from '../table';
import { frameColumns } from './columns';

/** How many members are looked at, in a group that does not list its columns. */
const MEMBERS_TO_SAMPLE = 8;
const MOST_UNLISTED_COLUMNS = 2000;

async function listsColumns(group: Group): Promise<boolean> {
  const order = await group.attribute('column_order');
  if (typeof order !== 'string') return false;

  for (const name of order.split(',', MEMBERS_TO_SAMPLE)) {
    if (name !== '' && (await group.optionalMember(name))) return true;
  }
  return false;
}

/** Early files have no `column_order`. Their place is common, so a column must give them away. */
async function holdsEarlyColumns(group: Group): Promise<boolean> {
  const isInPlace = ['/data', '/columns', '/table/columns'].includes(group.place.path);
  if (!isInPlace || group.description.members > MOST_UNLISTED_COLUMNS) return false;

  for (const name of (await group.memberNames()).slice(0, MEMBERS_TO_SAMPLE)) {
    const member = await group.member(name);
    if ((await member.attributeNames()).includes('ucd')) return true;

    const isVersion2 = member.kind === 'group' && parentPath(group.place.path) === '/table';
    if (isVersion2 && (await member.link('data'))) return true;
  }
  return false;
}

async function holdsColumns(group: Group): Promise<boolean> {
  return (await listsColumns(group)) || holdsEarlyColumns(group);
}

/** The group whose members are the columns: this one in version 1, `columns` in version 2. */
export async function columnGroup(object: Hdf5Object): Promise<Group | undefined> {
  if (object.kind !== 'group') return undefined;
  if (await holdsColumns(object)) return object;

  const isTable =
    baseName(object.place.path) === 'table' || (await object.textAttribute('type')) === 'table';
  const columns = isTable ? await object.optionalMember('columns') : undefined;
  return columns?.kind === 'group' && (await holdsColumns(columns)) ? columns : undefined;
}

/** In a dataset that it cannot map into memory, vaex ignores a mask and a `dtype`, and fails on text. */
export async function survivesChunks(dataset: Hdf5Object, columns: Group): Promise<boolean> {
  const holder = await dataset.content.object(parentPath(dataset.path));
  const isAlone =
    holder.path === columns.path ||
    (holder.kind === 'group' &&
      holder.description.members === 1 &&
      parentPath(holder.path) === columns.path);
  return isAlone && !(await dataset.attributeNames()).includes('dtype');
}

export const vaexTable: Layout = {
  name: 'vaex table',
  recognises: async (object) => (await columnGroup(object)) !== undefined,
  async open(object) {
    const group = await columnGroup(object);
    return openFrame(this.name, group ? await frameColumns(group) : []);
  },
};
