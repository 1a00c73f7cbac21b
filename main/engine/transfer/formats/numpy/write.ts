import {
  BOOLEAN,
  elementCount,
  fieldsOf,
  INT64,
  isBoolean,
  type ByteOrder,
  type DataType,
} from '../../../hdf5/data-type';
import { typeCode } from '../../../hdf5/type-name';
import type { NewColumn } from '../../../edits/editors/editor';
import { adapt, type Abilities } from '../../adapt';
import type { SourceArray } from '../../binary/source-array';
import { arrayInOrder, inOrder } from '../../byte-order';
import { BLOCK, type Bytes } from '../../bytes';
import { writeStream, type Exporter, type Writing } from '../../exporter';
import { asBatches, formed } from '../../formed';
import { isNumeric, matrixOf, packedPart, recordBytes, type RecordPart } from '../../matrix';
import { withStage, type Stage } from '../../stage';

const NUMPY: Abilities = { name: 'a NumPy array', anyLength: true, times: 'days' };

function codeOf(type: DataType): string {
  if (type.class !== 'compound') return isBoolean(type) ? '|b1' : typeCode(type);
  return `${typeCode(fieldsOf(type)[0]?.type ?? type)[0]}c${type.size}`;
}

/** Version 1 has room for 64 KiB, and only version 3 is in UTF-8. */
function header(description: string, shape: number[]): Buffer {
  const text = Buffer.from(
    `{'descr': ${description}, 'fortran_order': False, 'shape': (${shape.map((side) => `${side},`).join(' ')}), }`,
  );
  const version = text.some((byte) => byte > 127) ? 3 : text.length > 65_000 ? 2 : 1;
  const start = version === 1 ? 10 : 12;

  const bytes = Buffer.alloc(64 * Math.ceil((start + text.length + 1) / 64), ' ');
  bytes.write(`\x93NUMPY${String.fromCharCode(version)}\0`, 'latin1');
  bytes.writeUIntLE(bytes.length - start, 8, start - 8);
  text.copy(bytes, start);
  return bytes.fill('\n', bytes.length - 1);
}

async function* arrayFile(given: SourceArray, { job, options }: Writing): Bytes {
  const { element, shape, open } = arrayInOrder(given, options.byteOrder);
  const total = elementCount(shape) * element.size;
  yield header(`'${codeOf(element.type as DataType)}'`, shape);

  const reader = await open();
  for (let done = 0; done < total; done += BLOCK) {
    yield await reader.need(Math.min(BLOCK, total - done));
    await job.pause(() => ({ done, total, unit: 'bytes' }));
  }
}

async function fieldOf(
  { values }: NewColumn,
  order: ByteOrder,
): Promise<[code: string, RecordPart]> {
  const [{ form }, mark] = [values, order === 'big' ? '>' : '<'];
  if (form.kind !== 'text') {
    const type = inOrder(
      'type' in form ? form.type : form.kind === 'boolean' ? BOOLEAN : INT64,
      order,
    );
    return [
      'unit' in form ? `${mark}${form.kind === 'time' ? 'M' : 'm'}8[${form.unit}]` : codeOf(type),
      packedPart(values, type),
    ];
  }

  let width = 1;
  for await (const vector of values.vectors())
    for (const text of vector.values as string[])
      if (text.length > width) width = Math.max(width, [...text].length);

  const read: RecordPart['read'] = async (rows) => {
    const points = new Uint32Array(rows.count * width);
    ((await values.read(rows)).values as string[]).forEach((text, row) => {
      let at = row * width;
      for (const character of text) points[at++] = character.codePointAt(0) ?? 0;
    });
    return order === 'big' ? Buffer.from(points.buffer).swap32() : Buffer.from(points.buffer);
  };
  return [`${mark}U${width}`, { size: 4 * width, read }];
}

/** With `isBare`, one column is a plain array. */
async function* recordsFile(
  { columns, rowCount }: Stage,
  isBare: boolean,
  { job, warn, options }: Writing,
): Bytes {
  const fields = [];
  for (const column of columns) {
    const [code, part] = await fieldOf(
      await adapt(column, { abilities: NUMPY, rowCount, job, warn }),
      options.byteOrder ?? 'little',
    );
    fields.push({ code, part, entry: `(${JSON.stringify(column.name)}, '${code}')` });
  }

  yield header(
    isBare && fields.length === 1
      ? `'${fields[0]?.code}'`
      : `[${fields.map(({ entry }) => entry).join(', ')}]`,
    [rowCount],
  );
  yield* recordBytes(
    fields.map(({ part }) => part),
    rowCount,
    job,
  );
}

/** An array stays one, and a table becomes a structured array. */
export const writeNpy: Exporter = async (extract, writing) => {
  const { job, warn, options } = writing;
  if (extract.array && options.layout !== 'compound')
    return writeStream(writing, arrayFile(extract.array, writing));

  const rows = await formed(extract, job, warn);
  return withStage(
    () => asBatches(rows),
    (stage) => {
      const isBare = extract.isMatrix && !options.layout;
      const isMatrix = options.layout === 'array' || (isBare && isNumeric(stage));
      return writeStream(
        writing,
        isMatrix
          ? arrayFile(matrixOf(stage, job, warn), writing)
          : recordsFile(stage, isBare, writing),
      );
    },
  );
};
