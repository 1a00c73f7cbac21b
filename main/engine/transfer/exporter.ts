import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

import type { ExportOptions } from '../../../protocol/transfer';
import { replaceByFilling } from '../document/replace-file';
import type { Job } from '../jobs/job';
import type { Extract } from './extract';
import type { Warn } from './importer';

export interface Writing {
  file: string;
  options: ExportOptions & { name: string };
  job: Job;
  warn: Warn;
  /** Fails where the source has changed meanwhile. It is called just before the output appears. */
  confirm: () => void;
}

/** Leaves the file as it was, unless it ends well. */
export type Exporter = (extract: Extract, writing: Writing) => Promise<void>;

/** `fill` writes to the path that it is given, which takes the place of the file once that is complete. */
export async function writeWhole(
  { file, job, confirm }: Writing,
  fill: (path: string) => Promise<void>,
): Promise<void> {
  await replaceByFilling(file, (_, path) => fill(path), job, {
    beforeRename: () => Promise.resolve(confirm()),
  });
}

export function writeStream(
  writing: Writing,
  parts: AsyncIterable<string | Uint8Array>,
): Promise<void> {
  return writeWhole(writing, (path) => {
    const file = createWriteStream(path, { flags: 'r+', highWaterMark: 2 ** 22 });
    return writing.options.compression === 'gzip'
      ? pipeline(parts, createGzip(), file)
      : pipeline(parts, file);
  });
}
