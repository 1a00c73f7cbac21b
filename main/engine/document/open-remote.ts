import { Fault } from '../../../protocol/fault';
import { NativeSource } from '../hdf5/native/native-source';
import { superblockOf } from '../hdf5/superblock';
import { openObject } from '../remote/objects';
import { changedFault } from '../remote/retry';
import { MARKS } from './open-file';
import type { Opened } from './opened';
import { Shared } from './shared';

/** For what nobody here writes in place, and whose changes show as a failure. */
export function fixedIdentity(
  id: string,
  version: string,
  failure: () => string | null,
): Opened['identity'] {
  return {
    id,
    version,
    status: () => (failure() === null ? 'same' : 'overwritten'),
    expectWrites: () => undefined,
    accept: () => undefined,
  };
}

export async function openRemote(file: string, safeMode: boolean): Promise<Opened> {
  if (safeMode)
    throw new Fault('it made the HDF5 library crash; download it to read it in safe mode');

  const object = new Shared(await openObject(file));
  const { disk, version, hasChanged } = object.value;
  const failure = (): string | null => disk.failure;
  const markOn: Opened['markOn'] = (snapshot) =>
    superblockOf(snapshot).writer === 'none' ? undefined : MARKS.plain;

  return {
    ...{ file, failure, markOn, reader: 'native', restriction: undefined },
    identity: fixedIdentity(file, version, failure),
    async check() {
      if (await hasChanged()) disk.fail(changedFault().message);
    },
    editableSnapshot: () => disk.snapshot(false),
    source(snapshot = disk.snapshot(false)) {
      const source = new NativeSource(snapshot, markOn(snapshot) ? 'readInUse' : 'read', () =>
        object.release(),
      );
      object.hold();
      return Promise.resolve(source);
    },
    lock: () => undefined,
    close: () => object.release(),
  };
}
