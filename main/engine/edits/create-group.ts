import type { EditOf } from '../../../protocol/edit';
import { baseName, normalPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { addGroup, freeLink } from './objects/places';

export async function createGroup(
  { path }: EditOf<'createGroup'>,
  transaction: Transaction,
): Promise<Outcome> {
  await addGroup(transaction, await freeLink(transaction, path));
  return { description: `Add group ${baseName(path)}`, paths: [normalPath(path)] };
}
