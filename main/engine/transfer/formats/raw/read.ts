/** Bare values, as from C's `fwrite`, or in the records of a Fortran sequential file. */
import { stat } from 'node:fs/promises';

import { Fault } from '../../../../../protocol/fault';
import { counted } from '../../../../../protocol/quantities';
import { elementCount } from '../../../hdf5/data-type';
import { elementOf } from '../../binary/dtype';
import type { Element } from '../../binary/element';
import { BLOCK, ByteReader, bytesOf, inBlocks, type Bytes } from '../../bytes';
import type { Importer, Reading } from '../../importer';

const CODES: Record<string, string> = { int: 'i', uint: 'u', float: 'f', complex: 'c' };

/** One type, or fields such as `id:int32,x:float64`. */
function elementFor({ options: { elementType, byteOrder } }: Reading): Element {
  if (!elementType)
    throw new Fault('raw values do not say their type; give it (--element-type), such as float32');

  const coded = (name: string): string => {
    const code = name
      .trim()
      .replace(
        /^(u?int|float|complex)(\d+)$/,
        (_, word: string, bits) => `${CODES[word]}${Number(bits) / 8}`,
      );
    return /^[iufcUMm]\d/.test(code) ? (byteOrder === 'big' ? '>' : '<') + code : code;
  };
  if (!/[:,]/.test(elementType)) return elementOf(coded(elementType));
  return elementOf(
    elementType.split(',').map((field, at) => {
      const [type = '', name = `column_${at + 1}`] = field.split(':').reverse();
      return [name.trim(), coded(type)];
    }),
  );
}

/** Each record stands between two copies of its length. gfortran makes them negative where it splits a long one. */
async function* recordBytes(reader: ByteReader, size: 4 | 8, isBig: boolean): Bytes {
  const lengthIn = (marker: Buffer): number =>
    Math.abs(
      size === 4
        ? marker[isBig ? 'readInt32BE' : 'readInt32LE']()
        : Number(marker[isBig ? 'readBigInt64BE' : 'readBigInt64LE']()),
    );

  for (let number = 1, marker; (marker = await reader.take(size)).length > 0; number++) {
    try {
      const length = lengthIn(Buffer.concat([marker, await reader.need(size - marker.length)]));
      for (let left = length; left > 0; left -= BLOCK)
        yield await reader.need(Math.min(left, BLOCK));
      if (lengthIn(await reader.need(size)) !== length) throw new Fault('its two markers differ');
    } catch (error) {
      throw new Fault(
        `record ${number}: ${Fault.from(error).message}; the size of the markers or the byte order may be wrong`,
      );
    }
  }
}

export const readRaw: Importer = async function* (file, reading) {
  const { offset = 0, recordMarker, byteOrder, shape: wanted = [-1], order } = reading.options;
  const [element, isGzip] = [elementFor(reading), /\.gz$/i.test(file)];

  async function* values(): Bytes {
    const reader = new ByteReader(bytesOf(file, reading, !isGzip));
    try {
      await reader.skip(offset, reading.job);
      if (recordMarker) yield* inBlocks(recordBytes(reader, recordMarker, byteOrder === 'big'));
      else for (let block; (block = await reader.take(BLOCK)).length > 0;) yield block;
    } finally {
      await reader.close();
    }
  }

  let size = recordMarker || isGzip ? 0 : (await stat(file)).size - offset;
  for await (const block of recordMarker || isGzip ? values() : []) {
    size += block.length;
    await reading.job.pause(() => ({ done: size, total: null, unit: 'bytes' }));
  }

  const known = elementCount(wanted.filter((side) => side >= 0)) * element.size;
  const shape = wanted.map((side) => (side < 0 ? Math.floor(size / known) : side));
  if (wanted.filter((side) => side < 0).length > 1)
    throw new Fault('only one side of the shape can be -1');
  if (size < 0 || elementCount(shape) * element.size !== size)
    throw new Fault(
      `it has ${counted(size, 'byte')} of values, which do not make the shape [${wanted.join(', ')}] of ${element.size} bytes each`,
    );

  const array = {
    name: '',
    element,
    shape,
    isFortran: order === 'F',
    open: () => Promise.resolve(new ByteReader(values())),
  };
  yield { kind: 'arrays', arrays: [array] };
};
