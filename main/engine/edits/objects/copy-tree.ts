import { toInput } from '../../../../protocol/cell';
import { isWithin } from '../../../../protocol/path';
import type { Value } from '../../../../protocol/value';
import type { Transaction } from '../../document/transaction';
import type { Hdf5Object } from '../../hdf5/object';
import { decodeAll } from '../../hdf5/values/decode';
import { encodeAll } from '../../hdf5/values/encode';
import { hardLinks, holdersAt, type Holder } from '../../references/holders';
import { repointHolder } from '../../references/repoint';
import { dropEmptyEntries, registerWithScales, SCALES, USERS } from '../../references/scales';
import { SET_MARK } from '../rows/row-sets';
import { mendCopy } from './copy-between-files';

const DIMENSION = '_Netcdf4Dimid';
const DIMENSIONS = '_Netcdf4Coordinates';

/** netCDF numbers its dimensions through the whole file, so those of a copy need new numbers. */
async function renumberDimensions(
  transaction: Transaction,
  root: string,
  copies: string[],
): Promise<void> {
  const { writer, job } = transaction;
  const numbersIn = async (path: string, name: string): Promise<number[]> => {
    const stored = await writer.readAttribute(path, name);
    return stored ? [decodeAll(stored.elements, stored.shape)].flat().map(Number) : [];
  };

  const own = new Set<number>();
  for (const path of copies) {
    const isScale = (await writer.attributeNames(path)).includes('CLASS');
    for (const number of isScale ? await numbersIn(path, DIMENSION) : []) own.add(number);
  }
  if (own.size === 0) return;

  let next = 0;
  for await (const { path, attributeCount } of hardLinks(writer, '/', job, root)) {
    for (const number of attributeCount > 0 ? await numbersIn(path, DIMENSION) : [])
      next = Math.max(next, number + 1);
  }

  const renumbered = (value: Value): Value =>
    Array.isArray(value)
      ? value.map(renumbered)
      : Number(value) + (own.has(Number(value)) ? next : 0);
  for (const path of copies) {
    for (const name of [DIMENSION, DIMENSIONS]) {
      const stored = await writer.readAttribute(path, name);
      const values =
        stored &&
        encodeAll(
          stored.elements.type,
          stored.shape,
          toInput(renumbered(decodeAll(stored.elements, stored.shape))),
        );
      if (values) await writer.writeAttribute(path, name, null, stored.shape, values);
    }
  }
}

/**
 * Copies an object with all below it. References among those come to lead to the copies. Others
 * stay as they are within one file, and are emptied between two. Gives how many were emptied.
 */
export async function copyTree(
  transaction: Transaction,
  original: Hdf5Object,
  to: string,
): Promise<number> {
  const { content, writer, job } = transaction;
  const source = await original.source();
  const isSameFile = source === writer;
  const from = original.place.path;
  const copyOf = (path: string): string =>
    path === from ? to : to + path.slice(from === '/' ? 0 : from.length);

  const copies = new Map<number, string>();
  const datasets = new Map<number, { path: string; links: [string, ...string[]] }>();
  const holders: Holder[] = [];
  const withAttributes: string[] = [];
  for await (const link of hardLinks(source, from, job)) {
    datasets.get(link.address)?.links.push(copyOf(link.path));
    if (!link.isFirst) continue;

    if (link.kind === 'dataset')
      datasets.set(link.address, { path: link.path, links: [copyOf(link.path)] });
    copies.set(link.address, copyOf(link.path));
    holders.push(...(await holdersAt(source, link)));
    if (link.attributeCount > 0) withAttributes.push(copyOf(link.path));
  }
  await writer.copy(source, from, to);

  const copyIfAny = (path: string): string | undefined =>
    isWithin(path, from) ? copyOf(path) : undefined;
  for (const { path, links } of isSameFile ? [] : datasets.values()) {
    await mendCopy(transaction, source, path, links, copyIfAny);
  }

  let emptied = 0;
  for (const holder of holders) {
    const { attribute } = holder;
    const copy = { ...holder, path: copyOf(holder.path) };
    await repointHolder(
      transaction,
      source,
      holder,
      (target) => {
        const path = target.file ? undefined : copies.get(target.address ?? -1);
        if (path !== undefined) return { ...target, path };
        if (isSameFile && attribute !== USERS) return { ...target };

        emptied += Number(attribute !== USERS);
        return null;
      },
      copy.path,
    );
    await dropEmptyEntries(transaction, copy);
  }

  for (const { path, attribute } of isSameFile ? holders : []) {
    const copy = attribute === SCALES ? await content.object(copyOf(path)) : undefined;
    if (copy?.kind === 'dataset') await registerWithScales(transaction, copy);
  }
  for (const path of withAttributes) {
    if ((await writer.attributeNames(path)).includes(SET_MARK))
      await writer.change(path, { kind: 'deleteAttribute', name: SET_MARK });
  }
  await renumberDimensions(transaction, to, withAttributes);
  return emptied;
}
