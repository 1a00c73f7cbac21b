/** Arrow's columns, from Arrow and from Parquet files, in our forms. */
import {
  DataType,
  makeData,
  makeVector,
  util,
  type Data,
  type Field,
  type Schema,
  Struct,
  type Vector as ArrowVector,
} from 'apache-arrow';

import type { NumberArray, TimeUnit } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { timeText, zoneOffset } from '../../../../../protocol/time';
import { formOfType, type Form } from '../../../edits/columns/form';
import { encodeTexts } from '../../../edits/columns/texts';
import { floatType, integerType } from '../../../hdf5/data-type';
import { NOT_A_TIME } from '../../../tables/arrays/times';
import type { Reading, Warn } from '../../importer';
import {
  columnCalled,
  distinctNames,
  gatherTexts,
  pickRows,
  type Batch,
  type BatchColumn,
  type Heading,
  type Run,
} from '../../rows';

export const ARROW_UNITS = ['s', 'ms', 'us', 'ns'] as const;

type Part = Omit<Heading, 'name'> & { run: Run };

function gapsOf(data: Data, outer: Uint8Array | undefined): Uint8Array | undefined {
  if (data.nullCount === 0) return outer;
  return new Uint8Array(data.length).map((_, row) =>
    data.getValid(row) ? (outer?.[row] ?? 0) : 1,
  );
}

function decimalText(words: Uint32Array, scale: number): string {
  const whole = BigInt.asIntN(
    32 * words.length,
    words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
  );
  if (scale <= 0) return String(whole * 10n ** BigInt(-scale));

  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
  return `${whole < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Any value as JSON, with every digit. */
function jsonOf(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null)
    return JSON.stringify(
      typeof value === 'number' && !Number.isFinite(value) ? String(value) : (value ?? null),
    );
  // A decimal inside a list comes without its scale.
  if (util.isArrowBigNumSymbol in value)
    throw new Fault('decimals inside a list or a map cannot be read');
  if (value instanceof Uint8Array) return JSON.stringify(Buffer.from(value).toString('hex'));
  if ('toArray' in value && 'numChildren' in value)
    return `[${[...(value as ArrowVector<DataType>)].map(jsonOf).join(',')}]`;
  if (!(Symbol.iterator in value) || ArrayBuffer.isView(value)) return JSON.stringify(value);

  const entries = [...(value as Iterable<[unknown, unknown]>)];
  return `{${entries.map(([key, item]) => `${JSON.stringify(String(key))}:${jsonOf(item)}`).join(',')}}`;
}

function knownZone(zone: string, warn: Warn): string {
  try {
    zoneOffset(zone, 0n);
    return zone;
  } catch {
    warn(`The time zone ${JSON.stringify(zone)} is unknown, so those times are in UTC.`);
    return 'UTC';
  }
}

function partOf(data: Data, missing: Uint8Array | undefined, say: Warn, warn: Warn): Part {
  const { type, length } = data;
  const own = (): NumberArray => (data.values as NumberArray).slice(0, length);
  const each = <T>(make: (row: number) => T, gap: T): T[] =>
    Array.from({ length }, (_, row) => (missing?.[row] ? gap : make(row)));
  const texts = (make: (row: number) => string): Part => ({
    form: { kind: 'text' },
    run: encodeTexts({ values: each(make, ''), missing }),
  });
  const numbers = (form: Form, values: NumberArray, gap: number | bigint): Part => {
    missing?.forEach((isGap, row) => isGap && (values[row] = gap));
    return { form, run: { values, missing } };
  };
  const times = (form: Form, values = own()): Part => numbers(form, values, NOT_A_TIME);
  const vector = makeVector<DataType>(data);

  if (DataType.isInt(type))
    return numbers(
      formOfType(integerType(type.bitWidth / 8, type.isSigned)),
      own(),
      type.bitWidth === 64 ? 0n : 0,
    );
  if (DataType.isFloat(type)) {
    const values =
      data.values instanceof Uint16Array
        ? Float32Array.from(own() as Uint16Array, (bits) => util.uint16ToFloat64(bits))
        : own();
    return numbers(formOfType(floatType(values.BYTES_PER_ELEMENT as 4 | 8)), values, NaN);
  }
  if (DataType.isBool(type))
    return numbers(
      { kind: 'boolean' },
      Uint8Array.from(each((row) => Number(vector.get(row)), 0)),
      0,
    );
  if (DataType.isNull(type))
    return numbers(formOfType(floatType(8)), new Float64Array(length), NaN);

  if (DataType.isTimestamp(type))
    return times({
      kind: 'time',
      unit: ARROW_UNITS[type.unit],
      zone: type.timezone ? knownZone(type.timezone, warn) : undefined,
    });
  if (DataType.isDuration(type)) return times({ kind: 'duration', unit: ARROW_UNITS[type.unit] });
  if (DataType.isDate(type)) {
    const unit: TimeUnit = data.values instanceof Int32Array ? 'D' : 'ms';
    return times({ kind: 'time', unit }, BigInt64Array.from(own() as Int32Array, BigInt));
  }
  if (DataType.isTime(type)) {
    const counts = own();
    return texts((row) => timeText(BigInt(counts[row] ?? 0), ARROW_UNITS[type.unit]).slice(11));
  }

  if (DataType.isUtf8(type)) {
    const offsets = Uint32Array.from((data.valueOffsets as Int32Array).subarray(0, length + 1));
    const ends = offsets.slice(1).map((end, row) => (missing?.[row] ? (offsets[row] ?? 0) : end));
    return {
      form: { kind: 'text' },
      run: gatherTexts(data.values as Uint8Array, offsets.subarray(0, length), ends, missing),
    };
  }
  if (DataType.isLargeUtf8(type) || DataType.isUtf8View(type))
    return texts((row) => vector.get(row) as string);

  if (DataType.isDecimal(type)) {
    const text = (row: number): string =>
      decimalText(
        (data.values as Uint32Array).subarray(row * data.stride, (row + 1) * data.stride),
        type.scale,
      );
    if (type.scale === 0 && type.precision <= 18)
      return numbers(
        formOfType(integerType(8, true)),
        BigInt64Array.from(each(text, '0'), BigInt),
        0n,
      );
    say(
      type.precision <= 15
        ? 'has decimals, which become floats'
        : 'has decimals of more digits than a float holds, which become text',
    );
    return type.precision <= 15
      ? numbers(formOfType(floatType(8)), Float64Array.from(each(text, '0'), Number), NaN)
      : texts(text);
  }

  const isBinary =
    DataType.isBinary(type) ||
    DataType.isLargeBinary(type) ||
    DataType.isFixedSizeBinary(type) ||
    DataType.isBinaryView(type);
  say(
    isBinary
      ? 'has binary values, which become text of hex digits'
      : `has values of the type ${String(type as unknown)}, which become JSON text`,
  );
  return texts((row) =>
    isBinary ? Buffer.from(vector.get(row) as Uint8Array).toString('hex') : jsonOf(vector.get(row)),
  );
}

/** A dictionary serves many batches, and is read once. */
const dictionaries = new WeakMap<ArrowVector, Part>();

function decoded(data: Data, missing: Uint8Array | undefined, say: Warn, warn: Warn): Part {
  const { dictionary, type } = data;
  if (!DataType.isDictionary(type) || !dictionary) return partOf(data, missing, say, warn);

  let words = dictionaries.get(dictionary);
  if (!words) {
    const labels = [...dictionary] as unknown[];
    const [only] = dictionary.data as Data[];
    const isText = labels.every((label) => typeof label === 'string' || label === null);
    if (isText || !only) {
      const run = encodeTexts({
        values: labels as string[],
        missing: Uint8Array.from(labels, (label) => Number(label === null)),
      });
      words = {
        form: { kind: 'text' },
        run,
        categories: {
          labels: labels.filter((label) => typeof label === 'string'),
          isOrdered: type.isOrdered,
        },
      };
    } else if (dictionary.data.length === 1)
      words = partOf(only, gapsOf(only, undefined), say, warn);
    else return partOf(data, missing, say, warn);
    dictionaries.set(dictionary, words);
  }

  const codes = new Int32Array(data.length).map((_, row) =>
    missing?.[row] ? -1 : Number((data.values as NumberArray)[row]),
  );
  return { ...words, run: pickRows(words.run, codes) };
}

/** The members of a struct are columns such as `pos.x`. */
function columnsOf(
  field: Field<DataType>,
  data: Data,
  name: string,
  outer: Uint8Array | undefined,
  warn: Warn,
): BatchColumn[] {
  const missing = gapsOf(data, outer);
  if (DataType.isStruct(field.type))
    return field.type.children.flatMap((member: Field<DataType>, at) =>
      columnsOf(member, data.children[at] as Data, `${name}.${member.name}`, missing, warn),
    );

  const { run, ...heading } = decoded(
    data,
    missing,
    (what) => warn(`The ${columnCalled(name)} ${what}.`),
    warn,
  );
  return [
    {
      heading: {
        ...heading,
        name,
        unit: field.metadata.get('unit') ?? field.metadata.get('units'),
      },
      run,
    },
  ];
}

/** pandas says in the metadata which columns were its index, and makes up a name for one without. */
function namesIn(schema: Schema, reading: Reading): string[] {
  let index: unknown;
  try {
    index = (JSON.parse(schema.metadata.get('pandas') ?? '{}') as { index_columns?: unknown })
      .index_columns;
  } catch {
    reading.warn("pandas' description of the table cannot be read, and is left out.");
  }

  const levels = Array.isArray(index) ? index.filter((level) => typeof level === 'string') : [];
  const names = distinctNames(
    schema.fields.map(
      ({ name }) =>
        name.replace(/^__index_level_(\d+)__$/, levels.length > 1 ? 'level_$1' : 'index') ||
        'column',
    ),
  );
  if (levels.length > 0)
    reading.detect({
      index: levels.flatMap(
        (level) => names[schema.fields.findIndex(({ name }) => name === level)] ?? [],
      ),
    });
  return names;
}

const ROWS_AT_ONCE = 2 ** 17;

export function noRows(schema: Schema): Data<Struct> {
  const blank = (type: DataType): Data =>
    makeData({
      type: type as Struct,
      length: 0,
      children: type.children?.map((field: Field<DataType>) => blank(field.type)),
    });
  return blank(new Struct(schema.fields)) as Data<Struct>;
}

export function* batchesOf(
  schema: Schema,
  whole: Data<Struct>,
  first: number,
  reading: Reading,
): Generator<Batch> {
  const names = namesIn(schema, reading);
  for (let start = 0; start === 0 || start < whole.length; start += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, whole.length - start);
    const columns = schema.fields.flatMap((field: Field<DataType>, at) =>
      columnsOf(
        field,
        (whole.children[at] as Data).slice(start, count),
        names[at] ?? '',
        undefined,
        reading.warn,
      ),
    );
    yield { kind: 'batch', count, columns, place: (row) => `row ${first + start + row}` };
  }
}
