import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { EditOf } from '../../../protocol/edit';
import { normalPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { findLinkedFile } from '../hdf5/linked-files';
import type { Hdf5Object } from '../hdf5/object';
import { copyTree } from './objects/copy-tree';
import { freeLink } from './objects/places';
import { indexFolderOf } from '../tables/pytables/indexes';

/** A script's `fromFile` is looked for in the working folder, and then beside the edited file. */
async function originalOf(
  { path, fromFile }: EditOf<'copy'>,
  { content, loans: { content: lender } }: Transaction,
): Promise<Hdf5Object> {
  if (fromFile === undefined) return content.object(path);
  if (lender && lender.file !== content.file) return lender.object(path);

  const file = existsSync(fromFile)
    ? realpathSync(fromFile)
    : findLinkedFile(content.file, fromFile);
  return content.objectAt(await content.follow({ file, path: '/' }, path), normalPath(path));
}

export async function copy(edit: EditOf<'copy'>, transaction: Transaction): Promise<Outcome> {
  const original = await originalOf(edit, transaction);
  const to = await freeLink(transaction, edit.to);
  const emptied = await copyTree(transaction, original, to);

  const source = await original.source();
  const indexes = indexFolderOf(original.place.path);
  if (original.kind === 'dataset' && (await source.link(indexes))) {
    await transaction.writer.copy(source, indexes, await freeLink(transaction, indexFolderOf(to)));
  }

  const from = edit.fromFile === undefined ? '' : ` of ${basename(edit.fromFile)}`;
  const note =
    emptied === 0 ? '' : `, emptying ${counted(emptied, 'reference')} to what was not copied`;
  return {
    description: `Copy ${original.path}${from} to ${normalPath(edit.to)}${note}`,
    paths: [normalPath(edit.to)],
    movesCells: true,
  };
}
