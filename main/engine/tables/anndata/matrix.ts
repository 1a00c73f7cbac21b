import { Fault } from '../../../../protocol/fault';
import type { Group, Hdf5Object } from '../../hdf5/object';
import { integerArray, storedArray } from '../arrays/logical-array';
import { PlaneTable } from '../arrays/plane-table';
import { sparse } from '../arrays/sparse';
import type { Layout } from '../table';

/** Before AnnData 0.7, the attributes were those of the h5sparse library. */
async function formatOf(object: Hdf5Object): Promise<'csr' | 'csc' | undefined> {
  if (object.kind !== 'group') return undefined;

  const encoding = await object.textAttribute('encoding-type');
  const old = await object.textAttribute('h5sparse_format');
  return (['csr', 'csc'] as const).find((name) => encoding === `${name}_matrix` || old === name);
}

async function shapeOf(group: Group): Promise<[number, number]> {
  const shape = (await group.attribute('shape')) ?? (await group.attribute('h5sparse_shape'));
  const sides = Array.isArray(shape) ? shape.map(Number) : [];
  const [rows = 0, columns = 0] = sides;

  if (sides.length !== 2 || !sides.every((side) => Number.isSafeInteger(side) && side >= 0)) {
    throw new Fault('its shape attribute is not a number of rows and a number of columns');
  }
  return [rows, columns];
}

export const anndataMatrix: Layout = {
  name: 'sparse matrix',

  recognises: async (object) => (await formatOf(object)) !== undefined,

  async open(object, plane) {
    const group = object as Group;
    const isByRow = (await formatOf(group)) === 'csr';

    const matrix = sparse({
      shape: await shapeOf(group),
      lineAxis: isByRow ? 0 : 1,
      starts: integerArray(await group.dataset('indptr')),
      positions: integerArray(await group.dataset('indices')),
      values: storedArray(await group.dataset('data')),
    });
    return new PlaneTable(`${this.name} (${isByRow ? 'CSR' : 'CSC'})`, matrix, plane);
  },
};
