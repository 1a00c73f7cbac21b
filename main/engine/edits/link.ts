import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName, normalPath, parentPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { freeLink } from './objects/places';
import { requireOwn } from './writable';

/** A target that does not start with a slash is found from the link's own group. */
export async function link(
  { path, kind, target, file }: EditOf<'link'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { content, writer } = transaction;
  if ((kind === 'external') !== (file !== undefined))
    throw new Fault('an external link has a "file", and no other link has');
  const place = await freeLink(transaction, path);

  if (file !== undefined) await writer.change(place, { kind: 'externalLink', file, target });
  else if (kind === 'soft') await writer.change(place, { kind: 'softLink', target });
  else {
    const object = await content.object(
      target.startsWith('/') ? target : `${parentPath(place)}/${target}`,
    );
    requireOwn(object);
    await writer.change(place, { kind: 'hardLink', target: object.place.path });
  }
  return {
    description: `Add ${kind} link ${baseName(path)} → ${file === undefined ? '' : `${file}::`}${target}`,
    paths: [normalPath(path)],
  };
}
