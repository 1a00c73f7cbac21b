import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import type { DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { typeLabel } from '../../hdf5/type-name';
import { converted, decoded, type LogicalArray } from '../arrays/logical-array';
import { rawDataset, type RawArray } from '../arrays/raw-array';
import { asInput, asStored, numbersIn, numericAttribute, type Numeric } from './numbers';

/** What netCDF leaves where nothing was written. Bytes have too few values to spare one. */
const DEFAULT_FILLS: Record<string, Numeric> = {
  i16: -32_767,
  u16: 65_535,
  i32: -2_147_483_647,
  u32: 4_294_967_295,
  i64: -9_223_372_036_854_775_806n,
  u64: 18_446_744_073_709_551_614n,
  f32: Math.fround(9.969209968386869e36),
  f64: 9.969209968386869e36,
};

/** The classic model has no unsigned types, and marks signed ones that are meant so. */
async function rawValues(dataset: Dataset): Promise<RawArray> {
  const raw = rawDataset(dataset);
  const isUnsigned = (await dataset.textAttribute('_Unsigned'))?.toLowerCase() === 'true';
  if (!isUnsigned || raw.type.class !== 'integer') return raw;

  const unsigned = (type: DataType): DataType =>
    type.class === 'integer' ? { ...type, signed: false } : type;
  return {
    ...raw,
    type: unsigned(raw.type),
    async read(selection) {
      const [elements, strand] = await raw.read(selection);
      return [elements, { ...strand, type: unsigned(strand.type) }];
    },
    cell: (index) => ({ ...raw.cell(index), as: unsigned(raw.type) }),
  };
}

/** The numbers that the variable's type can hold, as it would hold them. Others match no value. */
function inType(numbers: Numeric[], { type, dataset }: RawArray): Numeric[] {
  return numbers.flatMap((number) => {
    const bits = type !== dataset.type && Number.isInteger(Number(number));
    try {
      return numbersIn(
        asStored(type, asInput(bits ? BigInt.asUintN(8 * type.size, BigInt(number)) : number)),
      );
    } catch {
      return [];
    }
  });
}

/** The stored numbers, with fill values and those outside the valid range as missing. */
export async function withGaps(dataset: Dataset): Promise<LogicalArray> {
  const raw = await rawValues(dataset);
  const numbers = async (name: string): Promise<Numeric[]> =>
    inType(await numericAttribute(dataset, name), raw);

  const fill = (await numbers('_FillValue'))[0] ?? DEFAULT_FILLS[typeLabel(raw.type)];
  const marks = [...(fill === undefined ? [] : [fill]), ...(await numbers('missing_value'))];
  const range = await numbers('valid_range');
  const [least = -Infinity, most = Infinity] =
    range.length === 2 ? range : [(await numbers('valid_min'))[0], (await numbers('valid_max'))[0]];
  const isGap = (value: Numeric): boolean => marks.includes(value) || value < least || value > most;

  const stored = decoded(raw);
  return converted(stored, {
    element: stored.element,
    read: (vector) => ({
      ...vector,
      missing: Uint8Array.from(numbersIn(vector), (it) => Number(isGap(it))),
    }),
    write(value) {
      const [mark] = marks;
      if (value === null && mark === undefined) throw new Fault('this variable has no fill value');
      if (value === null) return asInput(mark ?? 0);
      if (!numbersIn(asStored(raw.type, value)).some(isGap)) return value;
      throw new Fault(
        `stored as ${briefJson(value)}, it would read as missing: that is a fill value, or outside the valid range`,
      );
    },
  });
}
