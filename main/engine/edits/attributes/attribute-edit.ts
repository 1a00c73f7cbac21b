import { Fault } from '../../../../protocol/fault';
import type { Outcome } from '../../document/history';
import type { Transaction } from '../../document/transaction';
import type { StoredAttribute } from '../../hdf5/source';
import { SCALES, USERS } from '../../references/scales';
import { requireOwn } from '../writable';

/** The frame of every edit of an attribute. `change` gives the description. */
export async function attributeEdit(
  { content, writer }: Transaction,
  { path, name }: { path: string; name: string },
  change: (path: string, old: StoredAttribute | undefined) => Promise<string>,
): Promise<Outcome> {
  const object = await content.object(path);
  try {
    requireOwn(object);
    if (name.includes('\0')) throw new Fault('a name cannot hold a NUL character');

    const old = await writer.readAttribute(object.place.path, name);
    if (old && (name === SCALES || name === USERS)) {
      throw new Fault(
        'it ties a dataset to its dimension scales, and must agree with an attribute at the other end',
      );
    }
    return { description: await change(object.place.path, old), paths: [object.path] };
  } catch (error) {
    throw Fault.from(error).at(`${object.path}, attribute ${JSON.stringify(name)}`);
  }
}

export function existing(old: StoredAttribute | undefined): StoredAttribute {
  if (old) return old;
  throw new Fault('there is no such attribute', { code: 'notFound' });
}
