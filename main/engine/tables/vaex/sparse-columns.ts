import type { Group } from '../../hdf5/object';
import { sliced } from '../arrays/axes';
import type { FrameColumn } from '../arrays/frame';
import { integerArray, lengthOf, storedArray } from '../arrays/logical-array';
import { sparse } from '../arrays/sparse';

/** Columns that share one CSR matrix. Each has an empty group that gives its name and place. */
export async function sparseColumns(group: Group): Promise<FrameColumn[]> {
  const places = new Map<string, number>();
  for (const name of await group.memberNames()) {
    const member = await group.member(name);
    if (member.kind === 'group') places.set(name, Number(await member.attribute('column_index')));
  }

  const starts = integerArray(await group.dataset('indptr'));
  const matrix = sparse({
    shape: [Math.max(0, lengthOf(starts) - 1), places.size],
    lineAxis: 0,
    starts,
    positions: integerArray(await group.dataset('indices')),
    values: storedArray(await group.dataset('data')),
  });

  return [...places]
    .sort(([, a], [, b]) => a - b)
    .map(([name, place]) => ({ name, open: () => sliced(matrix, 1, place) }));
}
