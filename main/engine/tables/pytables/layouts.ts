import type { Dataset } from '../../hdf5/dataset';
import type { Hdf5Object } from '../../hdf5/object';
import { ArrayTable } from '../array-table';
import { openFrame } from '../arrays/frame';
import { PlaneTable } from '../arrays/plane-table';
import { rawDataset, RecordParts } from '../arrays/raw-array';
import { leavesOf } from '../leaves';
import type { Layout } from '../table';
import { atoms, isSpecialAtom } from './atoms';
import { pseudoAtoms } from './pseudo-atoms';

async function isOfClass(object: Hdf5Object, name: string): Promise<boolean> {
  return object.kind === 'dataset' && (await object.textAttribute('CLASS')) === name.toUpperCase();
}

const table: Layout = {
  name: 'PyTables Table',
  recognises: (object) => isOfClass(object, 'Table'),

  open(object) {
    const records = new RecordParts(object as Dataset);
    // PyTables orders columns by where they lie in a record.
    const columns = [...leavesOf(records.dataset.type).entries()]
      .sort(([, a], [, b]) => a.offset - b.offset)
      .map(([position, { name }]) => ({ name, open: () => atoms(records.leaf(position)) }));
    return openFrame(this.name, columns);
  },
};

function arrayLayout(className: string): Layout {
  return {
    name: `PyTables ${className}`,
    recognises: (object) => isOfClass(object, className),

    async open(object, plane) {
      const dataset = object as Dataset;
      const special = isSpecialAtom(dataset.type) ? atoms(rawDataset(dataset)) : undefined;
      const array = (await pseudoAtoms(dataset)) ?? special;
      if (array) return new PlaneTable(this.name, array, plane);

      const stored = new ArrayTable(dataset, plane);
      stored.description.layout = this.name;
      return stored;
    },
  };
}

export const pytablesLayouts = [
  table,
  ...['Array', 'CArray', 'EArray', 'VLArray'].map(arrayLayout),
];
