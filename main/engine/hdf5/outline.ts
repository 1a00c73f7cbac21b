/** A file as bytes, wherever it lies. */

import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';

import { isUrl } from '../../../protocol/address';
import { bytesText } from '../../../protocol/quantities';
import type { Content } from './content';
import { native, type Snapshot } from './native/addon';
import { NativeSource } from './native/native-source';
import { readSuperblock, superblockOf } from './superblock';

const PIECE = 2 ** 20;

export interface Outline {
  size: number;
  userBlockSize: number;
  userBlock: () => AsyncIterable<Buffer> | Iterable<Buffer>;
}

function* startOf(snapshot: Snapshot, size: number): Generator<Buffer> {
  for (let at = 0; at < size; at += PIECE) {
    const piece = Buffer.alloc(Math.min(PIECE, size - at));
    native(() => snapshot.read(at, piece));
    yield piece;
  }
}

/** A domain of HSDS has none. */
export async function outlineOf(
  content: Content,
  file = content.file,
): Promise<Outline | undefined> {
  if (!isUrl(file)) {
    const { userBlockSize } = readSuperblock(file);
    return {
      size: statSync(file).size,
      userBlockSize,
      userBlock: () => createReadStream(file, { end: userBlockSize - 1 }),
    };
  }

  const source = await content.sourceOf(file);
  if (!(source instanceof NativeSource)) return undefined;
  const { userBlockSize } = superblockOf(source.snapshot);
  return {
    size: source.snapshot.length,
    userBlockSize,
    userBlock: () => startOf(source.snapshot, userBlockSize),
  };
}

export async function userBlockOf(content: Content, file?: string): Promise<string> {
  const outline = await outlineOf(content, file);
  if (!outline?.userBlockSize) return 'none';

  const hash = createHash('sha256');
  for await (const bytes of outline.userBlock()) hash.update(bytes);
  return `${bytesText(outline.userBlockSize)}, SHA-256 ${hash.digest('hex').slice(0, 16)}…`;
}
