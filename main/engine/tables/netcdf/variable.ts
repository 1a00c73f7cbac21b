import { baseName } from '../../../../protocol/path';
import type { Dataset } from '../../hdf5/dataset';
import type { Hdf5Object } from '../../hdf5/object';
import { decodeText } from '../../hdf5/values/text';
import { storedArray, type LogicalArray } from '../arrays/logical-array';
import { PlaneTable } from '../arrays/plane-table';
import { textRows } from '../arrays/text-rows';
import { axisNames } from '../dimension-scales';
import { withoutPadding } from '../pickle/strings';
import type { Layout } from '../table';
import { withGaps } from './gaps';
import { unpacked } from './packing';
import { cfTimes } from './times';

const MARKS = ['_Netcdf4Dimid', '_Netcdf4Coordinates', '_FillValue', 'scale_factor', 'add_offset'];
const FILE_MARKS = ['_NCProperties', '_nc3_strict'];
const ONLY_A_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';

async function hasAny(object: Hdf5Object, names: string[]): Promise<boolean> {
  return (await object.attributeNames()).some((name) => names.includes(name));
}

/** Early netCDF-4 files carry no mark of their own, and are known by their name. */
export async function isNetcdfFile({ content, place }: Hdf5Object): Promise<boolean> {
  if (/\.nc4?$/i.test(place.file)) return true;
  return place.file === content.file && hasAny(await content.object('/'), FILE_MARKS);
}

export async function isOnlyDimension(dataset: Dataset): Promise<boolean> {
  return (await dataset.textAttribute('NAME'))?.startsWith(ONLY_A_DIMENSION) ?? false;
}

async function physicalValues(dataset: Dataset): Promise<LogicalArray> {
  const { type, shape } = dataset;
  if (type.class === 'string' && type.size === 1 && shape && shape.length > 0) {
    const isText = shape.length > 1 || (await hasAny(dataset, ['_Encoding']));
    if (isText) return textRows(dataset, (bytes) => decodeText(withoutPadding(bytes)));
  }
  if (type.class !== 'integer' && type.class !== 'float') return storedArray(dataset);

  const numbers = await unpacked(await withGaps(dataset), dataset);
  const unit = await dataset.textAttribute('units');
  if (!unit) return numbers;

  const calendar = (await dataset.textAttribute('calendar'))?.toLowerCase() ?? 'standard';
  return cfTimes(numbers, unit, calendar) ?? { ...numbers, element: { ...numbers.element, unit } };
}

/** A coordinate variable is the scale of its own first dimension. */
async function dimensionNames(dataset: Dataset): Promise<(string | undefined)[]> {
  const names = await axisNames(dataset);
  if ((await dataset.textAttribute('CLASS')) === 'DIMENSION_SCALE')
    names[0] = baseName(dataset.path);
  return names;
}

export const netcdfVariable: Layout = {
  name: 'netCDF variable',

  async recognises(object) {
    if (object.kind !== 'dataset' || object.type.class === 'compound') return false;
    if (await isOnlyDimension(object)) return false;
    return (await hasAny(object, MARKS)) || isNetcdfFile(object);
  },

  async open(object, plane) {
    const dataset = object as Dataset;
    return new PlaneTable(
      this.name,
      await physicalValues(dataset),
      plane,
      await dimensionNames(dataset),
    );
  },
};
