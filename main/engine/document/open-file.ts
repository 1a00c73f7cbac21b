import { realpathSync } from 'node:fs';

import type { Notice } from '../../../protocol/document';
import { Fault } from '../../../protocol/fault';
import { addon, native, tryAddon, type Disk, type Snapshot } from '../hdf5/native/addon';
import { NativeSource } from '../hdf5/native/native-source';
import { openSource, type Reader } from '../hdf5/open-source';
import type { Source } from '../hdf5/source';
import { readSuperblock, writerIn, type Superblock } from '../hdf5/superblock';
import { FileIdentity } from './file-identity';
import type { Opened } from './opened';
import { Shared } from './shared';

const WASM_LIMITS =
  'It cannot see bfloat16 or integers of reduced precision, and shows them as ordinary numbers of their size.';

const IN_USE: Notice = {
  kind: 'inUse',
  message: 'Another program has this file open for writing. What is shown may be incomplete.',
};

export const MARKS: Record<Superblock['writer'], Notice | undefined> = {
  none: undefined,
  plain: {
    kind: 'marked',
    message:
      'This file is marked as open for writing: a program is writing it, or was when it crashed. What is shown may be incomplete, and is read-only until the mark is cleared.',
  },
  swmr: {
    kind: 'following',
    message:
      'A program is writing this file (SWMR). It is read-only, and followed as it grows. If that program has crashed, clear the mark to edit the file.',
  },
};

function whyNotNative(safeMode: boolean): string | undefined {
  const loaded = tryAddon();
  if (typeof loaded === 'string') return loaded;
  return safeMode ? 'This file made the HDF5 library crash, and may be damaged.' : undefined;
}

/** One version of a file on disk, held open. */
export class OpenFile implements Opened {
  readonly identity: FileIdentity;
  readonly reader: Reader;
  readonly restriction: Notice | undefined;
  private readonly disk: Shared<Disk> | undefined;
  private readonly superblockAt: number;

  constructor(path: string, safeMode: boolean) {
    const { writer, userBlockSize } = readSuperblock(path);
    this.superblockAt = userBlockSize;
    const noNative = whyNotNative(safeMode);
    this.identity = new FileIdentity(realpathSync(path));
    this.reader = noNative ? 'wasm' : 'native';

    if (noNative) {
      this.restriction = {
        kind: 'safeMode',
        message: `${noNative} Safe mode is read-only. ${WASM_LIMITS}`,
      };
      return;
    }

    this.disk = new Shared(native(() => new (addon().Disk)(this.file)));
    // A writer holds the exclusive lock. Ours is only a probe: viewing takes no lock.
    const isLocked = !this.disk.value.lock('shared');
    this.disk.value.lock('none');

    if (isLocked) this.restriction = writer === 'swmr' ? MARKS.swmr : IN_USE;
  }

  get file(): string {
    return this.identity.file;
  }

  editableSnapshot(): Snapshot | undefined {
    return this.restriction ? undefined : this.disk?.value.snapshot(false);
  }

  markOn(snapshot: Snapshot): Notice | undefined {
    const start = Buffer.alloc(12);
    native(() => snapshot.read(this.superblockAt, start));
    return MARKS[writerIn(start)];
  }

  async source(edited: Snapshot | undefined): Promise<Source> {
    const { disk } = this;
    if (!disk) return openSource(this.file, 'wasm');

    const mode = edited && !this.markOn(edited) ? 'read' : 'readInUse';
    const source = new NativeSource(edited ?? disk.value.snapshot(true), mode, () =>
      disk.release(),
    );
    disk.hold();
    return source;
  }

  lock(lock: 'none' | 'shared' | 'exclusive'): void {
    if (this.disk?.value.lock(lock) !== false) return;

    const how = lock === 'shared' ? 'open for writing' : 'open';
    throw new Fault(
      `another program has the file ${how} and locked; close it there, and try again`,
    );
  }

  close(): void {
    this.lock('none');
    this.disk?.release();
    this.identity.close();
  }
}
