import { Fault } from '../../../../protocol/fault';
import { baseName } from '../../../../protocol/path';
import type { Group } from '../../hdf5/object';
import { openFrame, type FrameColumn } from '../arrays/frame';
import type { Layout } from '../table';
import { COLUMN_ENCODINGS, columnValues } from './elements';

/** An empty list is stored as floats, and some writers store a list of one as a scalar. */
async function columnOrder(frame: Group): Promise<string[]> {
  const order = [(await frame.attribute('column-order')) ?? []].flat();
  const names = order.filter((name) => typeof name === 'string');
  if (names.length < order.length) throw new Fault('its column-order is not a list of names');
  return names;
}

export const anndataFrame: Layout = {
  name: 'AnnData dataframe',

  async recognises(object) {
    if (object.kind !== 'group') return false;

    const names = await object.attributeNames();
    if (names.includes('_index') && names.includes('column-order')) return true;
    return (await object.textAttribute('encoding-type')) === 'dataframe';
  },

  async open(object) {
    const frame = object as Group;
    const index = await frame.textAttribute('_index');
    if (index === undefined) throw new Fault('it has no _index attribute');

    // A named index may be listed as a column too. Both are then the same dataset.
    const members = (await columnOrder(frame)).filter((name) => name !== index);
    const unnamed = members.includes('index') ? 'level_0' : 'index';

    const columns = [index, ...members].map((member): FrameColumn => ({
      name: member === '_index' ? unnamed : member,
      open: async () => columnValues(await frame.member(member), frame),
    }));
    return openFrame(this.name, columns, 1);
  },
};

/** A categorical or nullable array on its own, as in `uns`. */
export const anndataColumn: Layout = {
  name: 'AnnData column',

  recognises: async (object) =>
    object.kind === 'group' &&
    COLUMN_ENCODINGS.includes((await object.textAttribute('encoding-type')) ?? ''),

  open(object) {
    return openFrame(this.name, [
      { name: baseName(object.path), open: () => columnValues(object) },
    ]);
  },
};
