import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';

import yauzl, { type Entry, type ZipFile } from 'yauzl';

import { Fault } from '../../../protocol/fault';
import { errorCode } from '../hdf5/system-fault';

function damaged(error: unknown): unknown {
  const isSystem = errorCode(error)?.startsWith('E') ?? false;
  return isSystem || error instanceof Fault
    ? error
    : new Fault(`the zip archive is damaged or cut off (${Fault.from(error).message})`);
}

/** Members are only ever read as streams, so their names never become paths. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static open(file: string): Promise<Archive> {
    return new Promise<Archive>((resolve, reject) => {
      yauzl.open(file, { autoClose: false }, (error, zip) => {
        if (error) return reject(error);

        const entries = new Map<string, Entry>();
        zip.on('entry', (entry: Entry) => entries.set(entry.fileName, entry));
        zip.on('end', () => resolve(new Archive(zip, entries)));
        zip.on('error', (failure: Error) => (zip.close(), reject(failure)));
      });
    }).catch((error: unknown) => {
      throw damaged(error);
    });
  }

  /** Without folders, and what macOS adds. */
  get names(): string[] {
    return [...this.entries.keys()].filter(
      (name) => !/\/$|^__MACOSX\/|(^|\/)\.DS_Store$/.test(name),
    );
  }

  async *read(
    name: string,
    tell: (share: number) => void = () => undefined,
  ): AsyncGenerator<Buffer> {
    const entry = this.entries.get(name);
    if (!entry) throw new Fault(`the archive lacks ${name}`);
    if (entry.isEncrypted()) throw new Fault(`${name} is protected by a password`);

    try {
      const stream = await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(
        entry,
      );
      let [sum, size] = [0, 0];
      for await (const part of stream as AsyncIterable<Buffer>) {
        sum = crc32(part, sum);
        tell((size += part.length) / entry.uncompressedSize);
        // Before the last part, since a reader that has all it needs asks for no more.
        if (size === entry.uncompressedSize && sum !== entry.crc32)
          throw new Error(`${name} fails its checksum`);
        yield part;
      }
    } catch (error) {
      throw damaged(error);
    }
  }

  close(): void {
    this.zip.close();
  }
}
