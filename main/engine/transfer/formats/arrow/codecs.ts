import { compressionRegistry, CompressionType } from 'apache-arrow';

import { frameCodec } from '../../../hdf5/transfer-kernels';

export const CODECS = { lz4: CompressionType.LZ4_FRAME, zstd: CompressionType.ZSTD };

/** Arrow's library has the format of compressed buffers, but no codecs. */
export function registerCodecs(): void {
  for (const name of ['lz4', 'zstd'] as const)
    compressionRegistry.set(CODECS[name], frameCodec(name));
}
