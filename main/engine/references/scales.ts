/** A dataset lists its dimension scales, and each scale lists its users. The two must agree. */
import { toInput } from '../../../protocol/cell';
import { isReference, type Value } from '../../../protocol/value';
import type { Transaction } from '../document/transaction';
import type { Dataset } from '../hdf5/dataset';
import { decodeAll } from '../hdf5/values/decode';
import { encodeAll } from '../hdf5/values/encode';
import { attachedScales } from '../tables/dimension-scales';
import type { Holder } from './holders';

export const SCALES = 'DIMENSION_LIST';
export const USERS = 'REFERENCE_LIST';

async function changeList(
  { writer }: Transaction,
  path: string,
  name: string,
  change: (list: Value[]) => Value[],
): Promise<void> {
  const stored = await writer.readAttribute(path, name);
  const old = stored && decodeAll(stored.elements, stored.shape);
  if (!stored || !Array.isArray(old)) return;

  const list = change(old);
  if (list.flat().length === 0) return writer.change(path, { kind: 'deleteAttribute', name });
  await writer.writeAttribute(
    path,
    name,
    null,
    [list.length],
    encodeAll(stored.elements.type, [list.length], toInput(list)),
  );
}

/** Takes the entries that lead nowhere out of either list, and removes a list that is empty. */
export async function dropEmptyEntries(
  transaction: Transaction,
  { path, attribute }: Holder,
): Promise<void> {
  if (attribute === SCALES) {
    await changeList(transaction, path, SCALES, (axes) =>
      axes.map((scales) => [scales].flat().filter(isReference)),
    );
  } else if (attribute === USERS) {
    const leadsSomewhere = (entry: Value): boolean =>
      entry instanceof Map && [...entry.values()].some(isReference);
    await changeList(transaction, path, USERS, (users) => users.filter(leadsSomewhere));
  }
}

/** Enters a dataset among the users of each of its scales that does not list it yet. */
export async function registerWithScales(
  transaction: Transaction,
  dataset: Dataset,
): Promise<void> {
  const { path } = dataset.place;
  const entryLike = (model: Map<string, Value>, axis: number): Value =>
    new Map([...model].map(([name, part]) => [name, isReference(part) ? { path } : axis]));

  for (const [axis, scales] of (await attachedScales(dataset)).entries()) {
    const isOwn = (entry: Value): boolean =>
      entry instanceof Map &&
      [...entry.values()].every((part) =>
        isReference(part) ? part.path === path : Number(part) === axis,
      );

    for (const scale of scales) {
      await changeList(transaction, scale, USERS, (users) =>
        users[0] instanceof Map && !users.some(isOwn)
          ? [...users, entryLike(users[0], axis)]
          : users,
      );
    }
  }
}
