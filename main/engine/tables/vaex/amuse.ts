import type { Group } from '../../hdf5/object';
import { openFrame } from '../arrays/frame';
import { storedArray } from '../arrays/logical-array';
import type { Layout } from '../table';
import { frameColumns } from './columns';

/** A set of particles from the AMUSE astrophysics framework, which vaex opens as a frame. */
export const amuseParticles: Layout = {
  name: 'AMUSE particles',

  async recognises(object) {
    if (object.kind !== 'group') return false;
    if (!(await object.attributeNames()).includes('class_of_the_particles')) return false;
    return Boolean((await object.link('attributes')) && (await object.link('keys')));
  },

  async open(object) {
    const group = object as Group;
    return openFrame(this.name, [
      ...(await frameColumns(await group.group('attributes'))),
      { name: 'keys', open: async () => storedArray(await group.dataset('keys')) },
    ]);
  },
};
