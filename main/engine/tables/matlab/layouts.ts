import type { Dataset } from '../../hdf5/dataset';
import type { Group, Hdf5Object } from '../../hdf5/object';
import { flattened } from '../arrays/axes';
import { openFrame } from '../arrays/frame';
import type { LogicalArray } from '../arrays/logical-array';
import { PlaneTable } from '../arrays/plane-table';
import type { Layout } from '../table';
import { plainArray, sparseMatrix } from './arrays';
import { CELL, cellArray, cellContent, refuseCell, storedCells } from './cells';

async function arrayOf(object: Hdf5Object, className: string): Promise<LogicalArray> {
  if (object.kind === 'group') return sparseMatrix(object, className);

  const dataset = object as Dataset;
  return dataset.type.class === 'reference' ? cellArray(dataset) : plainArray(dataset, className);
}

export const matlabArray: Layout = {
  name: 'MATLAB array',

  async recognises(object) {
    const mark = object.kind === 'group' ? 'MATLAB_sparse' : 'MATLAB_class';
    return object.kind !== 'datatype' && (await object.attributeNames()).includes(mark);
  },

  async open(object, plane) {
    const className = (await object.textAttribute('MATLAB_class')) ?? '';
    const array = await arrayOf(object, className);

    // MATLAB shows an array of more dimensions as pages of its first two.
    const firstPage = { rowAxis: 0, columnAxis: 1, at: array.shape.map(() => 0) };
    return new PlaneTable(`MATLAB ${className}`, array, plane ?? firstPage);
  },
};

/** `MATLAB_fields` has the order, with each name as a list of letters. */
async function fieldNames(struct: Group): Promise<string[]> {
  const listed = await struct.attribute('MATLAB_fields');
  const letters = Array.isArray(listed) ? listed.map((name) => [name].flat()) : [];
  const names = letters.map((name) => name.filter((letter) => typeof letter === 'string').join(''));
  return [...new Set([...names, ...(await struct.memberNames())])];
}

/** In a struct array, a field is a list of references with no class. Else it is the value itself. */
async function fieldValues(field: Hdf5Object): Promise<LogicalArray> {
  const isList = field.kind === 'dataset' && field.type.class === 'reference';
  if (isList && !(await field.attributeNames()).includes('MATLAB_class')) {
    return flattened(storedCells(field));
  }

  const read: LogicalArray['read'] = async () => ({
    values: [await cellContent(field)],
  });
  return { shape: [1], element: CELL, datasets: [], read, planWrite: refuseCell };
}

/** A row an element, in MATLAB's linear order, and a column a field. */
export const matlabStruct: Layout = {
  name: 'MATLAB struct',
  browsable: true,

  recognises: async (object) =>
    object.kind === 'group' && (await object.textAttribute('MATLAB_class')) === 'struct',

  async open(object) {
    const struct = object as Group;
    const columns = (await fieldNames(struct)).map((name) => ({
      name,
      open: async () => fieldValues(await struct.member(name)),
    }));
    return openFrame(this.name, columns);
  },
};
