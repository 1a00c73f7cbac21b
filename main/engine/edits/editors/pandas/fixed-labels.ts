/** The lists of column labels in a fixed frame: all of them in order, and those of each block. */
import { toInput } from '../../../../../protocol/cell';
import { Fault } from '../../../../../protocol/fault';
import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import { fixedText, INT64 } from '../../../hdf5/data-type';
import type { Group } from '../../../hdf5/object';
import { plainStored } from '../../../hdf5/values/elements';
import { encodeAll } from '../../../hdf5/values/encode';
import { fixedLabels } from '../../../tables/pandas/fixed-arrays';
import { textEncoder } from '../../../tables/pandas/text';
import type { Pickled } from '../../../tables/pickle/pickled';
import { pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { encodeTexts, padTexts } from '../../columns/texts';
import { setPython } from '../../pytables/attributes';
import { createArray, holdsObjects } from './fixed-arrays';
import { createObjects, readObjects } from './fixed-objects';

export async function readLabels(group: Group, key: string): Promise<Pickled[]> {
  const isRegular = (await pythonText(group, `${key}_variety`)) === 'regular';
  const dataset = isRegular ? await group.dataset(key) : undefined;
  if (dataset && holdsObjects(dataset)) return (await readObjects(dataset)).columns.flat();

  const [kind, names] = [
    dataset && (await pythonText(dataset, 'kind')),
    await fixedLabels(group, key),
  ];
  if (names.length === 0 || kind === 'string' || kind === 'unicode') return names;
  if (dataset && kind === 'integer' && !(await pythonAttribute(dataset, 'freq')))
    return names.map(BigInt);
  throw new Fault(
    `its columns are labelled by ${kind ?? 'several levels'}, and only names and integers can be changed`,
  );
}

/** `name` is that of the axis. */
export async function writeLabels(
  transaction: Transaction,
  group: string,
  key: string,
  labels: Pickled[],
  { name, encoding }: { name: Pickled; encoding: string | undefined },
): Promise<void> {
  const { writer } = transaction;
  const path = childPath(group, key);
  const all = { start: [0], count: [labels.length] };
  if (await writer.link(path)) await writer.change(path, { kind: 'unlink' });

  let kind = 'object';
  if (labels.every((label) => typeof label === 'string')) {
    kind = 'string';
    const encode = textEncoder(encoding);
    const width = labels.reduce((widest, label) => Math.max(widest, encode(label).length), 1);
    await createArray(transaction, path, fixedText(width, 'terminated'), all.count);
    await writer.write(
      path,
      all,
      [],
      plainStored(padTexts(encodeTexts({ values: labels }, encode), width)),
    );
  } else if (labels.every((label) => typeof label === 'bigint')) {
    kind = 'integer';
    await createArray(transaction, path, INT64, all.count);
    await writer.write(path, all, [], encodeAll(INT64, all.count, toInput(labels)));
  } else {
    await createObjects(transaction, path, { columns: [labels], isFlat: true });
  }

  await setPython(transaction, path, { kind, name, nan_rep: kind === 'string' ? '' : undefined });
  await setPython(transaction, group, { [`${key}_variety`]: 'regular' });
}
