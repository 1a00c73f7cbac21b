/** Which rows of a dataset a range and a sort leave, and in what order. */

import { Fault } from '../../../protocol/fault';
import { baseName, parentPath } from '../../../protocol/path';
import { fieldNamed } from '../edits/pytables/build-index';
import { hasSlots, isComplex } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import type { Group } from '../hdf5/object';
import { canSortBy } from '../hdf5/sorter';
import { typeLabel } from '../hdf5/type-name';
import { attachedScales } from '../tables/dimension-scales';
import type { Leaf } from '../tables/leaves';
import { layoutOf, tableOf } from '../tables/open-table';
import { indexesOf } from '../tables/pytables/indexes';
import type { Range, RepackRequest } from './request';

export interface RowChoice {
  axis: number;
  start: number;
  step: number;
  count: number;
  /** Where this is set, the rows are counted in that order. */
  order?: { by: Leaf; descending: boolean } | undefined;
}

const FIXED_ROWS = /^(axis1|index)(_label\d+)?$|^(block\d+_)?values$/;

/** As Python's `slice.indices`. */
function bounds([start, stop, step]: Range, length: number): [number, number] {
  const [least, most] = (step ?? 1) > 0 ? [0, length] : [-1, length - 1];
  const fit = (at: number): number => Math.max(least, Math.min(most, at < 0 ? at + length : at));
  const [first, last] = (step ?? 1) > 0 ? [least, most] : [most, least];
  return [start === null ? first : fit(start), stop === null ? last : fit(stop)];
}

export async function mainAxis(dataset: Dataset): Promise<number> {
  const axis = Number(await dataset.attribute('EXTDIM').catch(() => 0));
  return Number.isInteger(axis) && axis > 0 && axis < (dataset.shape?.length ?? 0) ? axis : 0;
}

/** The outermost group that a layout shows as one table, of those that hold `dataset`. */
async function frameAround({ content, place }: Dataset): Promise<Group | undefined> {
  let frame: Group | undefined;
  for (let path = place.path; path !== '/';) {
    path = parentPath(path);
    const group = (await content.objectAt({ ...place, path }, path)) as Group;
    const layout = await layoutOf(group);
    if (layout && !layout.browsable) frame = group;
  }
  return frame;
}

/** In a frame, labels and categories are no rows. */
async function rowAxis(dataset: Dataset): Promise<number | undefined> {
  const frame = await frameAround(dataset);
  if (!frame) return mainAxis(dataset);

  const { layout, rowCount } = (await tableOf(frame)).description;
  const name =
    parentPath(dataset.place.path) === frame.place.path ? baseName(dataset.place.path) : '';
  if (/^pandas (series )?table/.test(layout ?? '')) return name === 'table' ? 0 : undefined;

  const isFixed = /^pandas fixed (frame|series)/.test(layout ?? '');
  if (isFixed && (!FIXED_ROWS.test(name) || rowCount === 0)) return undefined;

  const axis = dataset.shape?.indexOf(rowCount) ?? -1;
  if (isFixed && axis >= 0 && !hasSlots(dataset.type)) return axis;
  throw new Fault(
    `it is part of the ${layout} ${frame.path}, whose rows cannot be chosen dataset by dataset; delete rows with an edit, and then repack`,
  );
}

async function orderOf(dataset: Dataset, name: string, request: RepackRequest): Promise<Leaf> {
  const leaf = fieldNamed(dataset.type, name);
  if (hasSlots(dataset.type))
    throw new Fault('rows with references, or with parts of variable length, cannot be sorted');
  if (!canSortBy(leaf.type))
    throw new Fault(`it cannot be sorted by a column of ${typeLabel(leaf.type)}`);

  const index = (await indexesOf(dataset)).find(
    ({ field }) => String(field) === String(leaf.holder.field),
  );
  if (request.needsSortedIndex && (!index?.isSorted || index.isDirty))
    throw new Fault(`the column ${JSON.stringify(name)} has no completely sorted index (CSI)`);
  return leaf;
}

/** Gives nothing where all rows stay as they are. */
export async function rowsFor(
  dataset: Dataset,
  request: RepackRequest,
): Promise<RowChoice | undefined> {
  const { range = [null, null, null], sortBy } = request;
  const isTable = dataset.type.class === 'compound' && dataset.shape?.length === 1;
  const sorts = sortBy !== undefined && isTable && !isComplex(dataset.type);
  const axis =
    (request.range || sorts) && dataset.shape?.length ? await rowAxis(dataset) : undefined;
  if (axis === undefined) return undefined;

  const length = dataset.shape?.[axis] ?? 0;
  const [step, descending] = [Math.abs(range[2] ?? 1), (range[2] ?? 1) < 0];
  if (descending && !sorts) throw new Fault('a negative step is only for a table that is sorted');

  // PyTables counts a falling range within the reversed rows.
  const [first, last] = bounds(range, length);
  const [start, stop] = descending ? [last + 1, first + 1] : [first, last];
  const count = Math.max(0, Math.ceil((stop - start) / step));
  if (count === length && !sorts) return undefined;

  if ((await attachedScales(dataset)).some((scales, other) => other !== axis && scales.length > 0))
    throw new Fault('a range would also cut the dimension scales of its other axes');
  const order = sorts ? { by: await orderOf(dataset, sortBy, request), descending } : undefined;
  return { axis, start, step, count, order };
}
