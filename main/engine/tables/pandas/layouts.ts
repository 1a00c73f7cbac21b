import type { Group } from '../../hdf5/object';
import { openFrame } from '../arrays/frame';
import type { Layout } from '../table';
import { fixedFrame, fixedPanel, fixedSeries } from './fixed-format';
import { tableFrame, type Frame } from './table-format';

function layout(pandasType: string, name: string, read: (group: Group) => Promise<Frame>): Layout {
  return {
    name,
    recognises: async (object) =>
      object.kind === 'group' && (await object.textAttribute('pandas_type')) === pandasType,

    async open(object) {
      const { index, columns } = await read(object as Group);
      return openFrame(name, [...index, ...columns], index.length);
    },
  };
}

export const pandasLayouts = [
  layout('frame_table', 'pandas table', tableFrame),
  layout('frame', 'pandas fixed frame', fixedFrame),
  layout('series_table', 'pandas series table', tableFrame),
  layout('series', 'pandas fixed series', fixedSeries),
  layout('wide_table', 'pandas Panel table', tableFrame),
  layout('ndim_table', 'pandas Panel table', tableFrame),
  layout('wide', 'pandas fixed Panel', fixedPanel),
];
