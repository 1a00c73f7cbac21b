/** Links and mappings are kept as the text that they are, which may mean something else in a new place. */

import { dirname, isAbsolute } from 'node:path';

import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Plan } from './plan';

export async function checkOtherPlaces(
  { top, items, objects, warnings }: Plan,
  target: string,
): Promise<void> {
  const { content, place } = top;
  const staysAt = async (path: string): Promise<boolean> => {
    const object = await content
      .follow({ ...place, path: '/' }, path)
      .then((found) => content.objectAt(found, path))
      .catch(() => undefined);
    if (object?.place.file !== place.file) return true;
    const copy = objects.get(object.description.address);
    return copy !== undefined && copy.to === copy.object.path && !copy.rows;
  };

  const files: string[] = [];
  let links = 0;
  for (const item of items) {
    if (item.kind === 'link') {
      const { link } = item;
      if (link.kind === 'external') files.push(link.file);
      if (link.kind === 'soft' && link.target.startsWith('/') && items[0]?.to !== place.path)
        links++;
      continue;
    }
    if (item.object.kind !== 'dataset') continue;

    const { externalFiles, virtualSources } = item.object.storage;
    for (const { file } of [...externalFiles, ...virtualSources]) files.push(file);
    for (const { file, path } of virtualSources) {
      if (file === '.' && !(await staysAt(path)))
        throw new Fault(
          `${item.object.path} is a virtual dataset, and its copy would not find the values of ${normalPath(path)}`,
        );
    }
  }

  if (links > 0)
    warnings.push(
      `The paths in ${counted(links, 'soft link')} are kept, though the objects have moved.`,
    );
  const relative = [...new Set(files)].filter((file) => file !== '.' && !isAbsolute(file));
  if (relative.length > 0 && dirname(target) !== dirname(place.file)) {
    const names = `${relative.slice(0, 3).join(', ')}${relative.length > 3 ? ', …' : ''}`;
    warnings.push(`The new file is in another folder, and looks there for ${names}.`);
  }
}
