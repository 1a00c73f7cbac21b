import { Fault } from '../../../../../protocol/fault';
import { record } from '../../binary/element';
import { arrayBatches } from '../../binary/source-array';
import { ByteReader, bytesOf } from '../../bytes';
import type { Importer, Reading } from '../../importer';
import { columnCalled, distinctNames } from '../../rows';
import { fieldOf } from './fields';
import { countIn, dataSize, padded, readHeader, type Header } from './header';

const LARGEST_HEAP = 2 ** 29;

interface BinaryTable {
  name: string;
  header: Header;
  start: number;
}

async function tablesIn(reader: ByteReader, { job }: Reading): Promise<BinaryTable[]> {
  const tables: BinaryTable[] = [];
  let number = 0;
  for (let header; (header = await readHeader(reader)); number++) {
    if (header.get('XTENSION') === 'BINTABLE' && !header.has('ZIMAGE'))
      tables.push({
        name: header.get('EXTNAME') || `HDU ${number}`,
        header,
        start: reader.position,
      });

    const size = dataSize(header);
    await reader.skip(size, job);
    await reader.take(padded(size) - size);
  }
  if (number === 0) throw new Fault('it is not a FITS file');
  return tables;
}

export const readFits: Importer = async function* (file, reading) {
  async function readerAt(position: number): Promise<ByteReader> {
    const reader = new ByteReader(bytesOf(file, reading));
    await reader.skip(position, reading.job);
    return reader;
  }
  async function using<T>(position: number, work: (reader: ByteReader) => Promise<T>): Promise<T> {
    const reader = await readerAt(position);
    return work(reader).finally(() => reader.close());
  }

  const tables = await using(0, (reader) => tablesIn(reader, reading));
  const { header, start } = tables[
    reading.choose(distinctNames(tables.map(({ name }) => name)), 'binary table')
  ] as BinaryTable;
  const [width, count] = [countIn(header, 'NAXIS1'), countIn(header, 'NAXIS2')];

  let [offset, heap]: [number, Buffer] = [0, Buffer.alloc(0)];
  const labels = Array.from(
    { length: Math.min(999, countIn(header, 'TFIELDS')) },
    (_, at) => header.get(`TTYPE${at + 1}`) || `column_${at + 1}`,
  );
  const members = distinctNames(labels).map((name, at) => {
    try {
      const element = fieldOf(header, at + 1, () => heap);
      for (const { heading } of element.leaves)
        heading.unit = header.get(`TUNIT${at + 1}`) || undefined;
      if (element.isList)
        reading.warn(`The ${columnCalled(name)} has lists of any length, which become text.`);
      return { name: `.${name}`, offset: (offset += element.size) - element.size, element };
    } catch (error) {
      throw Fault.from(error).at(columnCalled(name));
    }
  });
  if (offset !== width)
    throw new Fault(`its fields take ${offset} bytes, but its rows have ${width}`);

  if (members.some(({ element }) => element.isList)) {
    const first = countIn(header, 'THEAP', width * count);
    const size = dataSize(header) - first;
    if (size > LARGEST_HEAP) throw new Fault('its lists of any length take more than 512 MiB');
    heap = await using(start + first, (reader) => reader.need(size));
  }
  yield* arrayBatches([
    {
      name: '',
      element: record(members, width),
      shape: [count],
      isFortran: false,
      open: () => readerAt(start),
    },
  ]);
};
