/** The pages of one column in one row group, before compression. */
import type { NumberArray, Vector } from '../../../../../protocol/column';
import { convertVector } from '../../../edits/columns/convert';
import type { Form } from '../../../edits/columns/form';
import { encodeTexts } from '../../../edits/columns/texts';
import { copyPieces } from '../../../hdf5/copy-parts';
import { flat, type Strip } from '../../../query/scan/bulk-reader';
import type { Heading } from '../../rows';
import { varint } from './thrift';

export const ENCODINGS = { plain: 0, rle: 3, dictionary: 8 };

export interface Page {
  isDictionary?: true;
  encoding: number;
  count: number;
  gaps: number;
  bytes: Buffer;
}

function packBits(values: Uint8Array | Uint32Array, width: number): Buffer {
  const bytes = Buffer.alloc(Math.ceil(values.length / 8) * width);
  let held = 0;
  let bits = 0;
  let at = 0;
  for (let row = 0; row < values.length; row++) {
    held |= (values[row] as number) << bits;
    for (bits += width; bits >= 8; bits -= 8, held >>>= 8) bytes[at++] = held;
  }
  if (bits > 0) bytes[at] = held;
  return bytes;
}

/** One bit-packed run of Parquet's hybrid encoding. */
function packedRun(values: Uint8Array | Uint32Array, width: number): Buffer[] {
  return values.length === 0
    ? []
    : [Buffer.from(varint(2 * Math.ceil(values.length / 8) + 1)), packBits(values, width)];
}

/** The values of a page follow a bit for each row, which is set where it has one. */
function dataPage(
  encoding: number,
  count: number,
  missing: Uint8Array | undefined,
  values: Buffer[],
): Page {
  const levels = Buffer.concat(
    missing
      ? packedRun(
          missing.map((gap) => 1 - gap),
          1,
        )
      : [Buffer.from([...varint(2 * count), 1])],
  );
  const length = Buffer.alloc(4);
  length.writeUInt32LE(levels.length);
  return {
    encoding,
    count,
    gaps: missing?.reduce((sum, gap) => sum + gap, 0) ?? 0,
    bytes: Buffer.concat([length, levels, ...values]),
  };
}

function present<Values extends NumberArray>(
  values: Values,
  missing: Uint8Array | undefined,
): Values {
  return missing ? ((values as Float64Array).filter((_, row) => !missing[row]) as Values) : values;
}

function numberPage(form: Form, given: Vector): Page {
  const { values: all, missing } =
    form.kind === 'time' && form.unit === 's'
      ? convertVector(form, given, { ...form, unit: 'ms' }, String)
      : given;
  const own = present(all as NumberArray, missing);
  if (form.kind === 'boolean')
    return dataPage(ENCODINGS.plain, all.length, missing, [packBits(own as Uint8Array, 1)]);

  const isDays = 'unit' in form && form.unit === 'D';
  const values = isDays
    ? Int32Array.from(own as BigInt64Array, Number)
    : own.BYTES_PER_ELEMENT < 4
      ? new Int32Array(own as Int16Array)
      : own;
  return dataPage(ENCODINGS.plain, all.length, missing, [
    Buffer.from(values.buffer, values.byteOffset, values.byteLength),
  ]);
}

/** Each text after its length. */
function plainTexts(values: string[]): Buffer {
  const { bytes, bounds } = encodeTexts({ values });
  const [out, places] = [
    Buffer.alloc(bytes.length + 4 * values.length),
    new Uint32Array(values.length),
  ];
  for (let row = 0; row < values.length; row++)
    places[row] = out.writeUInt32LE(
      (bounds[row + 1] as number) - (bounds[row] as number),
      (bounds[row] as number) + 4 * row,
    );
  copyPieces(bytes, bounds.subarray(0, -1), bounds.subarray(1), out, places);
  return out;
}

function recoded(
  codes: Uint32Array,
  entries: Uint32Array,
  gaps: Uint8Array | undefined,
): { codes: Uint32Array; missing: Uint8Array | undefined } {
  const [own, missing] = [new Uint32Array(codes.length), gaps && new Uint8Array(codes.length)];
  for (let row = 0; row < codes.length; row++) own[row] = entries[codes[row] as number] as number;
  for (let row = 0; gaps && missing && row < codes.length; row++)
    missing[row] = gaps[codes[row] as number] as number;
  return { codes: own, missing };
}

/** Categories are the dictionary in their own order, which is how Arrow's readers find that. */
function textPages({ categories }: Heading, strips: Strip[]): Page[] {
  const numbers = new Map<unknown, number>(categories?.labels.map((label, code) => [label, code]));
  const coded = strips.map(({ vector: { values, missing }, codes }) => {
    const entries = new Uint32Array(values.length).map((_, row) =>
      missing?.[row]
        ? 0
        : (numbers.get(values[row]) ?? numbers.set(values[row], numbers.size).size - 1),
    );
    return codes ? recoded(codes, entries, missing) : { codes: entries, missing };
  });

  const labels = [...numbers.keys()] as string[];
  const rows = coded.reduce((sum, { codes }) => sum + codes.length, 0);
  if (labels.length === 0 || labels.length > 2 ** 24 || (!categories && labels.length > rows / 2)) {
    return coded.map(({ codes, missing }) =>
      dataPage(ENCODINGS.plain, codes.length, missing, [
        plainTexts(Array.from(present(codes, missing), (code) => labels[code] as string)),
      ]),
    );
  }

  const width = Math.max(1, 32 - Math.clz32(labels.length - 1));
  return [
    {
      isDictionary: true,
      encoding: ENCODINGS.plain,
      count: labels.length,
      gaps: 0,
      bytes: plainTexts(labels),
    },
    ...coded.map(({ codes, missing }) =>
      dataPage(ENCODINGS.dictionary, codes.length, missing, [
        Buffer.of(width),
        ...packedRun(present(codes, missing), width),
      ]),
    ),
  ];
}

/** A page for each strip. */
export function pagesOf(heading: Heading, strips: Strip[]): Page[] {
  return heading.form.kind === 'text'
    ? textPages(heading, strips)
    : strips.map((strip) => numberPage(heading.form, flat(strip)));
}
