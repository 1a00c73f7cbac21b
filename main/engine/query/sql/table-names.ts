/** In SQL a table is `"/df"`, or `"survey.h5:/df"`. `"/a + /b"` is two that share their rows. */

import { basename } from 'node:path';

import { isUrl, nameIn } from '../../../../protocol/address';
import { Fault } from '../../../../protocol/fault';
import type { Content } from '../../hdf5/content';
import { offersColumns } from '../../tables/group-columns';
import { JoinedTable } from '../../tables/joined-table';
import { layoutOf } from '../../tables/open-table';
import type { Table } from '../../tables/table';
import { rowsOf } from '../many/stacked-table';

/** An open file, and the names that it goes by. The first of a list is the one that a bare path means. */
export interface SqlFile {
  content: () => Content;
  names: string[];
}

const shortName = (file: string): string => (isUrl(file) ? nameIn(file) : basename(file));

function fileNamed(files: SqlFile[], name: string): SqlFile {
  const named = (short: (name: string) => string): SqlFile[] =>
    files.filter(({ names }) => names.map(short).includes(name));
  const [file, another] = named(String).length > 0 ? named(String) : named(shortName);
  if (another) throw new Fault(`several open files are named ${name}; write the whole path of one`);
  if (file) return file;
  throw new Fault(
    `no open file is named ${name}; they are ${files.map(({ names: [own = ''] }) => shortName(own)).join(', ')}`,
  );
}

/** A group with no layout gives its datasets as columns. */
export async function tableAt(content: Content, path: string): Promise<Table> {
  const object = await content.object(path);
  const isPlainGroup =
    object.kind === 'group' && !(await layoutOf(object)) && (await offersColumns(object));
  const table = await rowsOf(object, { mode: isPlainGroup ? 'columns' : 'auto' });

  const { axes = [], layoutError } = table.description;
  if (layoutError) throw new Fault(layoutError);
  if (axes.length > 2)
    throw new Fault(`${path} has ${axes.length} dimensions, and a query takes one or two`);
  return table;
}

function oneTable(files: SqlFile[], name: string): Promise<Table> {
  const isNamed = ({ names }: SqlFile): boolean => names.some((own) => name.startsWith(`${own}:/`));
  const split =
    name.startsWith('/') && !files.some(isNamed)
      ? -1
      : name.search(isUrl(name) ? /:\/(?!\/)/ : /(?<!^[a-z](?=:\/.*:\/)):\//i);
  const file = split < 0 ? files[0] : fileNamed(files, name.slice(0, split));
  if (!file) throw new Fault('no file is open');
  return tableAt(file.content(), name.slice(split + 1));
}

export async function tableNamed(files: SqlFile[], name: string): Promise<Table> {
  try {
    return await oneTable(files, name);
  } catch (error) {
    const [first, ...others] = name.split(' + ');
    if (first === undefined || others.length === 0) throw error;

    const part = async (path: string) => ({ path, table: await oneTable(files, path) });
    return new JoinedTable([await part(first), ...(await Promise.all(others.map(part)))]);
  }
}
