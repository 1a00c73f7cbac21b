import { toInput } from '../../../../protocol/cell';
import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import { fixedText, INT64, type DataType } from '../../hdf5/data-type';
import { plainStored } from '../../hdf5/values/elements';
import { encodeAll } from '../../hdf5/values/encode';
import type { Pickled } from '../../tables/pickle/pickled';
import { pickle } from '../../tables/pickle/write';
import { writeAttribute } from '../attributes/write-attribute';

/** How PyTables stores a boolean. */
export const FLAG: DataType = {
  class: 'bitfield',
  size: 1,
  order: 'little',
  precision: 8,
  offset: 0,
};

export const GROUP = { CLASS: 'GROUP', TITLE: '', VERSION: '1.0' };
export const ARRAY = { CLASS: 'ARRAY', TITLE: '', VERSION: '2.4', FLAVOR: 'numpy' };

async function setOne(
  transaction: Transaction,
  path: string,
  name: string,
  value: Pickled,
): Promise<void> {
  if (typeof value === 'boolean' || typeof value === 'bigint') {
    const type = typeof value === 'boolean' ? FLAG : INT64;
    return writeAttribute(
      transaction,
      path,
      name,
      type,
      [],
      encodeAll(type, [], toInput(BigInt(value))),
    );
  }

  const isText = typeof value === 'string';
  const bytes = isText ? Buffer.from(value) : pickle(value);
  const type = { ...fixedText(Math.max(1, bytes.length), 'terminated'), utf8: isText };
  await writeAttribute(
    transaction,
    path,
    name,
    type,
    bytes.length > 0 ? [] : null,
    plainStored(bytes),
  );
}

/** Sets attributes as PyTables would from these Python values. `undefined` removes one. */
export async function setPython(
  transaction: Transaction,
  path: string,
  values: Record<string, Pickled | undefined>,
): Promise<void> {
  const { writer } = transaction;
  const present = new Set(await writer.attributeNames(path));

  for (const [name, value] of Object.entries(values)) {
    try {
      if (value !== undefined) await setOne(transaction, path, name, value);
      else if (present.has(name)) await writer.change(path, { kind: 'deleteAttribute', name });
    } catch (error) {
      throw Fault.from(error).at(`attribute ${JSON.stringify(name)} of ${path}`);
    }
  }
}
