import { Fault } from '../../../../../protocol/fault';
import { elementOf, parsePython, shapeIn } from '../../binary/dtype';
import type { SourceArray } from '../../binary/source-array';
import { ByteReader, bytesOf, inBlocks, type Bytes } from '../../bytes';
import type { Importer } from '../../importer';
import { Archive } from '../../zip';

const LONGEST_HEADER = 2 ** 24;

async function headerOf(reader: ByteReader): Promise<string> {
  const start = await reader.take(8);
  if (start.toString('latin1', 0, 6) !== '\x93NUMPY') throw new Fault('it is not a NumPy file');

  const version = start[6] ?? 0;
  const length =
    version === 1 ? (await reader.need(2)).readUInt16LE() : (await reader.need(4)).readUInt32LE();
  if (version > 3 || length > LONGEST_HEADER)
    throw new Fault(`its header, of version ${version}, cannot be read`);
  return (await reader.need(length)).toString(version === 3 ? 'utf8' : 'latin1');
}

async function arrayIn(name: string, bytes: () => Bytes): Promise<SourceArray> {
  const first = new ByteReader(bytes());
  const header = parsePython(await headerOf(first).finally(() => first.close()));
  if (!(header instanceof Map)) throw new Fault('its header is damaged');

  return {
    name,
    element: elementOf(header.get('descr')),
    shape: shapeIn(header.get('shape')),
    isFortran: header.get('fortran_order') === true,
    async open() {
      const reader = new ByteReader(bytes());
      await headerOf(reader);
      return reader;
    },
  };
}

export const readNpy: Importer = async function* (file, reading) {
  yield { kind: 'arrays', arrays: [await arrayIn('', () => bytesOf(file, reading))] };
};

/** All of its arrays, unless one is chosen. */
export const readNpz: Importer = async function* (file, reading) {
  async function* member(name: string): Bytes {
    const own = await Archive.open(file);
    try {
      yield* inBlocks(own.read(`${name}.npy`, (share) => (reading.share = share)));
    } finally {
      own.close();
    }
  }

  const archive = await Archive.open(file);
  const all = archive.names.flatMap((name) => /^(.+)\.npy$/.exec(name)?.[1] ?? []);
  archive.close();

  const chosen = reading.choose(all, 'array', { takesAll: true });
  const arrays: SourceArray[] = [];
  for (const name of all.filter((_, at) => chosen < 0 || at === chosen)) {
    const array = await arrayIn(chosen < 0 && all.length > 1 ? name : '', () => member(name)).catch(
      (error: unknown) => {
        throw Fault.from(error).at(name);
      },
    );
    arrays.push(array);
  }
  yield { kind: 'arrays', arrays };
};
