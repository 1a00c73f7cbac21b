/** pandas joins the blocks of a fixed frame by label, so a new column is a block of its own. */
import { Fault } from '../../../../../protocol/fault';
import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import type { Group } from '../../../hdf5/object';
import type { Pickled } from '../../../tables/pickle/pickled';
import { pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { draftPath } from '../../datasets/rewrite';
import { setPython } from '../../pytables/attributes';
import type { PlannedColumn } from '../editor';
import { createBlock, keepItems } from './fixed-arrays';
import { readLabels, writeLabels } from './fixed-labels';
import { labelFor, nameOf } from './labels';

/** `plan` lists the columns without the index, and counts from the first of them. */
export async function reshapeFrame(
  transaction: Transaction,
  group: Group,
  plan: PlannedColumn[],
): Promise<void> {
  const { writer } = transaction;
  const { path } = group.place;
  const at = (key: string): string => childPath(path, key);

  const labels = await readLabels(group, 'axis0');
  const axis = {
    name: (await pythonAttribute(await group.dataset('axis0'), 'name')) ?? null,
    encoding: await pythonText(group, 'encoding'),
  };
  const planned = plan.map((column) => {
    const old = labels[column.from ?? -1];
    return {
      ...column,
      label: old !== undefined && nameOf(old) === column.name ? old : labelFor(column.name, labels),
    };
  });
  const staying = new Map(
    planned
      .filter(({ values }) => !values)
      .map(({ from = -1, label }) => [nameOf(labels[from]), label]),
  );

  // New values may come from any old column, so they are written before those change.
  const fresh: [string, Pickled[]][] = [];
  for (const { values, label } of planned) {
    if (!values) continue;
    const draft = await draftPath(transaction, at('axis0'));
    await createBlock(transaction, draft, values, false);
    fresh.push([draft, [label]]);
  }

  const blocks: [string, Pickled[]][] = [];
  const oldCount = Number(await group.attribute('nblocks'));
  for (let number = 0; number < oldCount; number++) {
    const [key, values] = [`block${number}_items`, `block${number}_values`];
    const names = (await readLabels(group, key)).map(nameOf);
    const items = [...names.keys()].filter((item) => staying.has(names[item] ?? ''));

    if (items.length === 0) await writer.change(at(values), { kind: 'unlink' });
    else blocks.push([at(values), items.map((item) => staying.get(names[item] ?? '') ?? null)]);
    if (items.length > 0 && items.length < names.length)
      await keepItems(transaction, await group.dataset(values), items);

    await writer.change(at(key), { kind: 'unlink' });
    await setPython(transaction, path, { [`${key}_variety`]: undefined });
  }

  await finishFrame(
    transaction,
    path,
    [...blocks, ...fresh],
    planned.map(({ label }) => label),
    axis,
  );
}

/** Numbers the blocks, which may lie anywhere in the group, and writes the labels. */
export async function finishFrame(
  transaction: Transaction,
  group: string,
  blocks: [path: string, labels: Pickled[]][],
  labels: Pickled[],
  axis: Parameters<typeof writeLabels>[4],
): Promise<void> {
  for (const [number, [from, items]] of blocks.entries()) {
    const to = childPath(group, `block${number}_values`);
    if (from !== to) await transaction.writer.change(from, { kind: 'move', to });
    await writeLabels(transaction, group, `block${number}_items`, items, axis);
  }
  await writeLabels(transaction, group, 'axis0', labels, axis);
  await setPython(transaction, group, { nblocks: BigInt(blocks.length) });
}

export async function reshapeSeries(
  transaction: Transaction,
  group: Group,
  [column, another]: PlannedColumn[],
  name: string,
): Promise<void> {
  if (!column || another) throw new Fault('a series has exactly one column');
  const { writer } = transaction;
  const path = childPath(group.place.path, 'values');

  if (column.name !== name) await setPython(transaction, group.place.path, { name: column.name });
  if (!column.values) return;

  const draft = await draftPath(transaction, path);
  await createBlock(transaction, draft, column.values, true);
  await writer.change(path, { kind: 'unlink' });
  await writer.change(draft, { kind: 'move', to: path });
}
