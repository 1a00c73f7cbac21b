/** Raw and "Show storage" reach the parts of a table. An edit of those must leave it whole. */
import { Fault } from '../../../protocol/fault';
import { normalPath, parentPath } from '../../../protocol/path';
import type { Content } from '../hdf5/content';
import type { Hdf5Object } from '../hdf5/object';
import { layoutOf, tableOf } from '../tables/open-table';
import { UNREADABLE } from '../tables/column-table';

export interface EnclosingTable {
  path: string;
  layout: string;
}

async function flawIn(object: Hdf5Object): Promise<string | undefined> {
  try {
    const table = await tableOf(object);
    for (let at = 0; at < table.description.columnCount && !table.description.axes; at++) {
      const { name, label } = table.column(at);
      if (label === UNREADABLE) return `its column ${JSON.stringify(name)} could no longer be read`;
    }
    return undefined;
  } catch (error) {
    return Fault.from(error).message;
  }
}

/** The sound tables that `path` is storage of, from the outermost in. */
export async function enclosingTables(content: Content, path: string): Promise<EnclosingTable[]> {
  const tables: EnclosingTable[] = [];
  for (let below = normalPath(path); below !== '/'; below = parentPath(below)) {
    const group = await content.object(parentPath(below)).catch(() => undefined);
    if (group?.kind !== 'group') continue;
    if ((await group.textAttribute('CLASS').catch(() => '')) === 'INDEX') {
      throw new Fault(
        `it is part of the PyTables index ${group.path}, which can only be deleted whole`,
      );
    }

    const layout = await layoutOf(group);
    if (layout && !layout.browsable && !(await flawIn(group)))
      tables.unshift({ path: group.path, layout: layout.name });
  }
  return tables;
}

export async function requireWhole(content: Content, tables: EnclosingTable[]): Promise<void> {
  for (const { path, layout } of tables) {
    const flaw = await flawIn(await content.object(path));
    if (flaw)
      throw new Fault(`this would break the ${layout} ${path}, which it is part of: ${flaw}`);
  }
}
