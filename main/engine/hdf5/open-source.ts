import { isUrl } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import { addon, native } from './native/addon';
import { NativeSource } from './native/native-source';
import type { Source } from './source';
import { readSuperblock } from './superblock';
import { openWasmSource } from './wasm/wasm-source';

export type Reader = 'native' | 'wasm';

/** Opens a file as it is on disk, for reading alone. */
export async function openSource(file: string, reader: Reader): Promise<Source> {
  if (isUrl(file)) throw new Fault('its values need a filter that H5Desk has only for local files');
  const inUse = readSuperblock(file).writer !== 'none';
  if (reader === 'wasm') return openWasmSource(file, inUse);

  const disk = native(() => new (addon().Disk)(file));
  try {
    return new NativeSource(disk.snapshot(inUse), inUse ? 'readInUse' : 'read', () => disk.close());
  } catch (error) {
    disk.close();
    throw error;
  }
}

export type { NativeSource };

/** `work` is what safe mode cannot do, such as "repack". */
export function requireNative(source: Source, work: string): NativeSource {
  if (source instanceof NativeSource) return source;
  throw new Fault(`${source.name ?? 'safe mode'} cannot ${work}`);
}
