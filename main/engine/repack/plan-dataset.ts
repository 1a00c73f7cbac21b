import { Fault } from '../../../protocol/fault';
import type { StorageChoice } from '../../../protocol/repack';
import type { TwinDifferences } from '../hdf5/change';
import { hasReferences, hasSlots } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { filterName, isLossless } from '../hdf5/filters';
import { isStoredAlike } from '../hdf5/grid';
import type { Elements } from '../hdf5/values/elements';
import { withoutPadding } from './padding';
import type { RepackRequest } from './request';
import { mainAxis, rowsFor, type RowChoice } from './rows';
import { chosenFilters, storageFor, type Form } from './storage';

export function liesElsewhere({ storage }: Dataset): boolean {
  return storage.layout === 'virtual' || storage.externalFiles.length > 0;
}

export async function fillWithReferences(dataset: Dataset): Promise<Elements | undefined> {
  if (!hasReferences(dataset.type)) return undefined;
  const { fillValue } = await (await dataset.source()).datasetDetails(dataset.place.path);
  return fillValue?.ends.length ? fillValue : undefined;
}

function formOf(
  dataset: Dataset,
  rows: RowChoice | undefined,
  request: RepackRequest,
): Omit<Form, 'axis'> {
  const { type, description } = dataset;
  const old = dataset.shape ?? [];
  const shape = rows ? old.with(rows.axis, rows.count) : old;
  const maxShape = description.maxShape.map((most, axis) =>
    most === old[axis] ? (shape[axis] ?? most) : most,
  );
  return {
    type: request.dropsPadding && type.class === 'compound' ? withoutPadding(type) : type,
    shape,
    maxShape,
  };
}

export async function planDataset(
  dataset: Dataset,
  choice: StorageChoice,
  request: RepackRequest,
  warnings: string[],
): Promise<{ differences: TwinDifferences; rows?: RowChoice | undefined }> {
  if (dataset.storage.externalFiles.length > 0 && hasSlots(dataset.type))
    throw new Fault('its values lie in another file, and hold addresses in this one');

  const rows = await rowsFor(dataset, request);
  if (liesElsewhere(dataset)) {
    if (rows) throw new Fault('its values lie elsewhere, so its rows cannot be chosen');
    return { differences: {} };
  }

  const { type, ...extent } = formOf(dataset, rows, request);
  const mayRechunk =
    choice.chunks === 'auto' || (!dataset.storage.chunks && chosenFilters(choice)?.length);
  const form = { type, ...extent, axis: mayRechunk ? await mainAxis(dataset) : 0 };
  const storage = storageFor(dataset, form, choice);
  const isNewType = type !== dataset.type;

  const { filters } = dataset.storage;
  const lacking = filters.find((filter) => !filter.available);
  const lossy = chosenFilters(choice) ? undefined : filters.find((filter) => !isLossless(filter));
  const isRecoded = Boolean(
    rows || isNewType || (storage && !isStoredAlike(storage, dataset.storage)),
  );

  if (lacking && (rows || isNewType || hasSlots(type)))
    throw new Fault(`its values need the filter ${filterName(lacking)}, which a repack lacks`);
  if (lacking && isRecoded) {
    warnings.push(
      `${dataset.path} keeps its chunks and filters, since a repack lacks the filter ${filterName(lacking)}.`,
    );
    return { differences: {} };
  }
  if (lossy && isRecoded)
    throw new Fault(
      `the filter ${filterName(lossy)} is lossy, and would change the values in new chunks; choose a compression`,
    );

  return { rows, differences: { ...storage, ...(rows && { extent }), ...(isNewType && { type }) } };
}
