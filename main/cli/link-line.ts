import type { Value } from '../../protocol/value';
import type { Visit } from '../engine/browse/walk';
import { typeCode } from '../engine/hdf5/type-name';

/** The fields that `ls --json` and `dump` share, in the order that they are printed. */
export function linkLine({ path, link, object, fault }: Visit): Map<string, Value> {
  const line = new Map<string, Value>([['path', path]]);

  if (link) {
    line.set('kind', `${link.kind}Link`);
    if (link.kind === 'external') line.set('file', link.file);
    line.set('target', link.target);
  }
  if (object) line.set('kind', object.kind);
  if (object && object.kind !== 'group') line.set('type', typeCode(object.description.type));
  if (object?.kind === 'dataset') line.set('shape', object.shape);
  if (fault) line.set('error', fault.message);
  return line;
}
