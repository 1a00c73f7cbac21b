import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import { hardLinks } from '../../references/holders';
import { findHolders, repointHolder } from '../../references/repoint';
import { dropEmptyEntries, SCALES } from '../../references/scales';

/**
 * Removes a link, and empties the references to all that goes with it: their addresses may come to
 * hold other objects. Gives how many those were.
 */
export async function removeLink(transaction: Transaction, link: string): Promise<number> {
  const { content, writer, job } = transaction;
  const isHard = (await writer.link(link))?.kind === 'hard';
  const holders = isHard ? await findHolders(transaction, { without: link }) : [];

  const staying = new Set<number>();
  if (holders.length > 0)
    for await (const { address } of hardLinks(writer, '/', job, link)) staying.add(address);

  let emptied = 0;
  for (const holder of holders) {
    const lost: string[] = [];
    const count = await repointHolder(transaction, writer, holder, (target) => {
      if (!target.path || target.file || staying.has(target.address ?? -1)) return target;
      if (holder.attribute === SCALES) lost.push(target.path);
      return null;
    });

    for (const path of lost) {
      if (!(await (await content.object(path)).attributeNames()).includes('_Netcdf4Dimid'))
        continue;
      throw new Fault(
        `${path} is a netCDF dimension of ${holder.path}, which could no longer be read`,
      );
    }
    if (count > 0) await dropEmptyEntries(transaction, holder);
    emptied += count;
  }

  await writer.change(link, { kind: 'unlink' });
  return emptied;
}
