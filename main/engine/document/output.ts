/** A file that is too large for layers: HDF5 writes it straight into the sibling of its target. */

import type { FileHandle } from 'node:fs/promises';

import { Fault } from '../../../protocol/fault';
import { Content, type ContentOptions } from '../hdf5/content';
import { addon, native, type Snapshot } from '../hdf5/native/addon';
import { Writer } from '../hdf5/native/writer';
import { openSource, type NativeSource } from '../hdf5/open-source';
import { readSuperblock } from '../hdf5/superblock';
import type { Job } from '../jobs/job';
import { emptyFile } from './new-file';
import { replaceByFilling } from './replace-file';
import { sizeAt } from './target';
import type { Transaction } from './transaction';
import { WorkingCopy } from './working-copy';
import { writeRanges, type Range } from './write-ranges';

/** The disk works beside the processor, and the last sync has little left to do. */
const SYNC_MS = 50;
const OPTIONS: ContentOptions = { reader: 'native', outsideStorage: false };

export interface Output {
  /** The file starts empty, with the format and the user block of `source`. Else, as the target is, if there is one. */
  like?: { source: NativeSource; group: string } | undefined;
  fill: (transaction: Transaction) => Promise<void>;
  /** Gets the finished file, opened afresh. */
  check?: ((written: Content) => Promise<void>) | undefined;
  beforeRename: (version: string) => Promise<void>;
}

async function whileSyncing(file: FileHandle, work: Promise<void>): Promise<void> {
  let syncing: Promise<void> | undefined;
  const timer = setInterval(() => {
    // The system reports a failed write to one sync alone, so a failure stays here.
    syncing ??= file.datasync().then(() => (syncing = undefined));
    syncing.catch(() => undefined);
  }, SYNC_MS);

  await work.finally(() => clearInterval(timer));
  await syncing;
}

async function fillThrough(path: string, { fill }: Output, job: Job): Promise<void> {
  const disk = native(() => new (addon().Disk)(path));
  let content: Content | undefined;
  try {
    const writer = new Writer(disk.snapshot(true), 'through', (links) => content?.forget(links));
    content = new Content(path, writer, OPTIONS);
    await fill({ content, writer, job, known: { hasNoReferences: false }, loans: {} });
    writer.commit();
  } finally {
    content?.close();
    disk.close();
  }
}

/** All or nothing, as Save is. Where it starts empty, the caller holds the target's lock. */
export async function writeOutput(target: string, output: Output, job: Job): Promise<void> {
  const { like, check } = output;
  const options = { safeMode: false, outsideStorage: false, recoveryFolder: undefined };
  const isNew = !like && (await sizeAt(target)) === 0;
  const old = like || isNew ? undefined : await WorkingCopy.open(target, options);

  const fill = async (sibling: FileHandle, path: string): Promise<void> => {
    const put = (bytes: Snapshot, range: Range): Promise<void> =>
      writeRanges(sibling, bytes, [range], { job, isBlank: true });

    const start = like
      ? addon()
          .emptySnapshot()
          .with(await like.source.emptyTwin(like.group))
      : (old?.changeable().disk ?? emptyFile());
    await put(start, [0, start.length]);
    await sibling.truncate(start.length);
    if (like) await put(like.source.snapshot, [0, readSuperblock(path).userBlockSize]);

    await whileSyncing(sibling, fillThrough(path, output, job));
    if (!check) return;
    const written = new Content(path, await openSource(path, 'native'), OPTIONS);
    await check(written).finally(() => written.close());
  };

  const beforeRename = async (version: string): Promise<void> => {
    await old?.opened.check?.();
    if (old && old.status !== 'same') throw old.changedFault();
    if (isNew && (await sizeAt(target)) > 0)
      throw new Fault('another program has made the file meanwhile');
    await output.beforeRename(version);
  };
  try {
    old?.changeable();
    old?.opened.lock('exclusive');
    await replaceByFilling(target, fill, job, { beforeRename });
  } finally {
    old?.close();
  }
}
