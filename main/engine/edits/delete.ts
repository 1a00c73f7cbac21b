import type { EditOf } from '../../../protocol/edit';
import { normalPath, parentPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { existingLink } from './objects/places';
import { removeLink } from './objects/remove-link';
import { indexFolderOf } from '../tables/pytables/indexes';

export async function deleteObject(
  { path }: EditOf<'delete'>,
  transaction: Transaction,
): Promise<Outcome> {
  const link = await existingLink(transaction, path);
  const emptied = await removeLink(transaction, link);
  if (await transaction.writer.link(indexFolderOf(link)))
    await removeLink(transaction, indexFolderOf(link));

  const note = emptied === 0 ? '' : `, emptying ${counted(emptied, 'reference')} to it`;
  return {
    description: `Delete ${normalPath(path)}${note}`,
    paths: [parentPath(path), normalPath(path)],
    movesCells: true,
  };
}
