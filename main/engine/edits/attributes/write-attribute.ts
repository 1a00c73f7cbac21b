import { Fault } from '../../../../protocol/fault';
import { childPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import type { DataType } from '../../hdf5/data-type';
import type { Shape } from '../../hdf5/source';
import type { Stored } from '../../hdf5/values/elements';
import { draftPath, replaceWith, rewrite } from '../datasets/rewrite';

/** An object header of the oldest format holds 64 KiB an attribute. An ordered one has no limit. */
async function makeRoom(transaction: Transaction, path: string): Promise<void> {
  const { content, writer } = transaction;
  const object = await content.object(path);
  if (object.kind === 'dataset') return rewrite(transaction, object, { ordered: true });
  if (object.kind === 'datatype' || object.identity === (await content.object('/')).identity) {
    throw new Fault(
      "an attribute of this object can hold at most 64 KiB, the limit of the file's format; put it on another group or a dataset",
    );
  }

  const draft = await draftPath(transaction, path);
  await writer.change(draft, { kind: 'createGroup', ordered: true });
  for (const name of await object.memberNames('creation')) {
    await writer.change(childPath(path, name), { kind: 'move', to: childPath(draft, name) });
    await transaction.job.pause();
  }
  await replaceWith(transaction, object, draft);
}

/** Of any size. With `keepsType`, the attribute keeps the very type that it has. */
export async function writeAttribute(
  transaction: Transaction,
  path: string,
  name: string,
  type: DataType,
  shape: Shape,
  values: Stored,
  keepsType = false,
): Promise<void> {
  const { writer } = transaction;
  try {
    await writer.writeAttribute(path, name, keepsType ? null : type, shape, values);
  } catch (error) {
    if (!/message is too large/.test(Fault.from(error).details ?? '')) throw error;
    await makeRoom(transaction, path);
    await writer.writeAttribute(path, name, type, shape, values);
  }
}
