import { baseName } from '../../../../protocol/path';
import type { Field } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Group, Hdf5Object } from '../../hdf5/object';
import { coded } from '../arrays/coded';
import { openFrame } from '../arrays/frame';
import {
  decoded,
  itemsIn,
  lengthOf,
  readSpan,
  storedArray,
  type LogicalArray,
} from '../arrays/logical-array';
import { RecordParts } from '../arrays/raw-array';
import { slices } from '../spans';
import type { Layout } from '../table';
import { NO_CATEGORY } from './elements';

const FRAMES = ['obs', 'var', 'raw.var'];

function fieldsIn(object: Hdf5Object): Field[] {
  const isList = object.kind === 'dataset' && object.shape?.length === 1;
  return isList && object.type.class === 'compound' ? object.type.fields : [];
}

async function rootOf({ content, place }: Hdf5Object): Promise<Group> {
  return (await content.objectAt({ file: place.file, path: '/' }, '/')) as Group;
}

async function allBelow(codes: LogicalArray, limit: number): Promise<boolean> {
  for (const { start, count } of slices({ start: 0, count: lengthOf(codes) }, 65_536)) {
    const part = itemsIn(await readSpan(codes, start, count));
    if (part.some((code) => Number(code) >= limit)) return false;
  }
  return true;
}

/**
 * `obs` and `var` share the names in `uns`, so a list there may belong to the other's column.
 * AnnData takes it only if every code fits, which the first read finds out.
 */
function codedIfAllFit(codes: LogicalArray, categories: LogicalArray): LogicalArray {
  const labels = coded(codes, categories, { missingCode: NO_CATEGORY });
  let choice: Promise<LogicalArray> | undefined;
  const chosen = (): Promise<LogicalArray> =>
    (choice ??= allBelow(codes, lengthOf(categories)).then((fit) => (fit ? labels : codes)));

  return {
    ...labels,
    categories: undefined,
    read: async (selection) => (await chosen()).read(selection),
    planWrite: async (index, value) => (await chosen()).planWrite(index, value),
  };
}

/** Before AnnData 0.7 a dataframe was a compound dataset, whose first field is the index. */
export const anndataRecords: Layout = {
  name: 'AnnData dataframe',

  async recognises(object) {
    const isInPlace = FRAMES.some((name) => object.place.path === `/${name}`);
    if (!isInPlace || fieldsIn(object)[0]?.type.class !== 'string') return false;

    const root = await rootOf(object);
    return Boolean((await root.link('obs')) && (await root.link('var')));
  },

  async open(object) {
    const root = await rootOf(object);
    const records = new RecordParts(object as Dataset);
    const hasCategories = baseName(object.place.path) !== 'raw.var';

    async function open({ name, type }: Field): Promise<LogicalArray> {
      const values = decoded(records.field(name));
      const mayBeCodes = hasCategories && type.class === 'integer';
      const list = mayBeCodes ? await root.optionalMember(`uns/${name}_categories`) : undefined;
      if (list?.kind !== 'dataset') return values;

      return codedIfAllFit(values, storedArray(list));
    }

    const columns = fieldsIn(object).map((field) => ({
      name: field.name,
      open: () => open(field),
    }));
    return openFrame(this.name, columns, 1);
  },
};
