import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import type { DataType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { parseType, typeLabel } from '../hdf5/type-name';
import { countOf } from '../hdf5/values/elements';
import { unflatten } from '../tables/leaves';
import { layoutOf } from '../tables/open-table';
import { convertElements } from './columns/convert-elements';
import { rewrite } from './datasets/rewrite';
import type { StorageWishes } from './datasets/storage';
import { enclosingTables } from './enclosing-tables';
import { setPython } from './pytables/attributes';

/** netCDF requires these to have the type of their variable. */
const OF_SAME_TYPE = ['_FillValue', 'missing_value', 'valid_min', 'valid_max', 'valid_range'];

/** `wishes` are for its storage. */
export async function changeType(
  transaction: Transaction,
  dataset: Dataset,
  type: DataType,
  wishes: StorageWishes = {},
): Promise<void> {
  const { writer } = transaction;
  const { path } = dataset.place;

  const { fillValue } = await writer.datasetDetails(path);
  const fill = fillValue && convertElements(fillValue, type, () => 'the fill value');
  await rewrite(transaction, dataset, { ...wishes, type, fill }, (elements, { start, count }) =>
    convertElements(
      elements,
      type,
      (at) =>
        `[${unflatten(at, count)
          .map((offset, axis) => offset + (start[axis] ?? 0))
          .join(', ')}]`,
    ),
  );

  for (const name of OF_SAME_TYPE) {
    const old = await writer.readAttribute(path, name);
    if (
      !old ||
      countOf(old.elements) === 0 ||
      typeLabel(old.elements.type) !== typeLabel(dataset.type)
    )
      continue;
    await writer.writeAttribute(
      path,
      name,
      type,
      old.shape,
      convertElements(old.elements, type, () => `attribute ${name}`),
    );
  }
}

async function refuseWhatLibrariesCannotRead(
  transaction: Transaction,
  dataset: Dataset,
  { type, chunks, compression, shuffle }: EditOf<'convert'>,
): Promise<void> {
  const layout = (await layoutOf(dataset))?.name ?? '';
  const [outer] = await enclosingTables(transaction.content, dataset.path);

  if (type !== undefined && (outer ?? /^(MATLAB|AnnData)/.test(layout))) {
    throw new Fault(
      `its type is part of a ${outer?.layout ?? layout}${outer ? `; change the type of a column of ${outer.path}` : ''}`,
    );
  }
  if (outer?.layout === 'vaex table' && (chunks ?? shuffle ?? (compression ?? 'none') !== 'none')) {
    throw new Fault(
      'vaex maps its columns into memory, so they can have no chunks and no compression',
    );
  }
  if (chunks === null && /^PyTables (?!Array)/.test(layout))
    throw new Fault(`a ${layout} must have chunks`);
  if (
    type !== undefined &&
    layout.startsWith('PyTables') &&
    /^(bool|\|b1|string|str|text)$/.test(type)
  ) {
    throw new Fault('PyTables has another way to store booleans, and none for text of any length');
  }
}

export async function convert(edit: EditOf<'convert'>, transaction: Transaction): Promise<Outcome> {
  const { content } = transaction;
  const dataset = await content.object(edit.path);
  if (dataset.kind !== 'dataset') throw new Fault('it is not a dataset');
  await refuseWhatLibrariesCannotRead(transaction, dataset, edit);

  const { chunks, compression, shuffle } = edit;
  const type = edit.type === undefined ? undefined : parseType(edit.type);
  const changes = [
    type && `type ${typeLabel(dataset.type)} → ${typeLabel(type)}`,
    chunks !== undefined && `chunks ${chunks?.join(' × ') ?? 'none'}`,
    compression !== undefined && `compression ${compression}`,
    shuffle !== undefined && `shuffle ${shuffle ? 'on' : 'off'}`,
  ].filter((change) => typeof change === 'string');
  if (changes.length === 0) throw new Fault('give a "type", "chunks", "compression" or "shuffle"');

  const wishes = { chunks, compression, shuffle };
  await (type
    ? changeType(transaction, dataset, type, wishes)
    : rewrite(transaction, dataset, wishes));

  const fresh = (await content.object(edit.path)) as Dataset;
  if (fresh.storage.chunks && (await fresh.textAttribute('CLASS')) === 'ARRAY') {
    await setPython(transaction, fresh.place.path, { CLASS: 'CARRAY', VERSION: '1.1' });
  }
  return {
    description: `Convert ${baseName(edit.path)}: ${changes.join(', ')}`,
    paths: [dataset.path],
  };
}
