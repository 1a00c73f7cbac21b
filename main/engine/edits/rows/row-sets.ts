/** Tables that share their rows carry the same text in an attribute: a version, a colon and an id. */
import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import { hardLinks } from '../../references/holders';
import { editableTable, type EditableTable } from '../editors/editor-of';

export const SET_MARK = 'h5desk_row_set';
export const SET_VERSION = '1:';

export function requireEqualLengths([first, ...others]: EditableTable[]): void {
  const count = first?.table.description.rowCount;
  const other = others.find(({ table }) => table.description.rowCount !== count);
  if (!other) return;

  const lengths = `${first?.object.path} has ${count} rows and ${other.object.path} has ${other.table.description.rowCount}`;
  throw new Fault(`${lengths}, so they cannot share their rows as a set`);
}

/** The table at `path`, and then the others of its set. */
export async function tablesSharingRows(
  transaction: Transaction,
  path: string,
): Promise<[EditableTable, ...EditableTable[]]> {
  const { content, writer, job } = transaction;
  const own = await editableTable(transaction, path);
  const mark = await own.object.textAttribute(SET_MARK);
  if (mark === undefined) return [own];
  if (!mark.startsWith(SET_VERSION))
    throw new Fault('a newer H5Desk has marked it as one of a set');

  const others: EditableTable[] = [];
  for await (const link of hardLinks(writer, '/', job)) {
    if (
      !link.isFirst ||
      link.attributeCount === 0 ||
      link.address === own.object.description.address
    )
      continue;
    if ((await (await content.object(link.path)).textAttribute(SET_MARK)) === mark)
      others.push(await editableTable(transaction, link.path));
  }
  requireEqualLengths([own, ...others]);
  return [own, ...others];
}

export function alsoIn([, ...others]: EditableTable[]): string {
  return others.length === 0
    ? ''
    : `, also in ${others.map(({ object }) => object.path).join(', ')}`;
}
