import { closeSync, openSync, readSync, statSync } from 'node:fs';

import { Fault } from '../../../protocol/fault';
import { native, type Snapshot } from './native/addon';
import { readBits } from './values/bits';

const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1');
const LONGEST_START = 128;
const OPEN_FOR_WRITING = 0x1;
const OPEN_FOR_SWMR = 0x4;

const OTHER_FORMATS: [start: string, explanation: string][] = [
  ['\x0e\x03\x13\x01', 'it is an HDF4 file, a different format; h4toh5 converts it to HDF5'],
  ...['\x01', '\x02', '\x05'].map((version): [string, string] => [
    `CDF${version}`,
    'it is a netCDF-3 file, which is not based on HDF5; "nccopy -k nc4" converts it',
  ]),
  ['MATLAB 5.0', 'it is a MATLAB file older than version 7.3; save it with -v7.3 to get HDF5'],
  ['version https://git-lfs', 'it is a Git LFS pointer; "git lfs pull" fetches the real file'],
  ['<!DOCTYPE html', 'it is a web page, not an HDF5 file'],
  ['PK\x03\x04', 'it is a zip archive, not an HDF5 file'],
  ['\x1f\x8b', 'it is compressed with gzip; unpack it first'],
];

export interface Superblock {
  userBlockSize: number;
  /** Whether the file is marked as open for writing. Only superblock 3 keeps this reliably. */
  writer: 'none' | 'plain' | 'swmr';
}

function cutOff(size: number, expected?: bigint): Fault {
  const of = expected === undefined ? '' : ` of its ${expected.toLocaleString('en-US')}`;
  return new Fault(
    `the file is cut off (truncated): it has only ${size.toLocaleString('en-US')}${of} bytes, as after an unfinished copy or download`,
  );
}

/** From the first twelve bytes of a superblock. */
export function writerIn(start: Buffer): Superblock['writer'] {
  const flags = start.readUInt8(8) >= 3 ? start.readUInt8(11) : 0;
  if (flags & OPEN_FOR_SWMR) return 'swmr';
  return flags & OPEN_FOR_WRITING ? 'plain' : 'none';
}

function parse(block: Buffer, at: number, size: number): Superblock {
  const version = block[8] ?? 0;
  const addressSize = block[version < 2 ? 13 : 9] ?? 8;
  const baseAt = [24, 28][version] ?? 12;
  if (block.length < baseAt + 3 * addressSize) throw cutOff(size);

  const writer = writerIn(block);

  // The stored end counts from the start of the file, unless a user block was added since.
  const base = readBits(block, baseAt, addressSize, 'little');
  const end = readBits(block, baseAt + 2 * addressSize, addressSize, 'little') - base + BigInt(at);
  if (writer === 'none' && end > size) throw cutOff(size, end);

  return { userBlockSize: at, writer };
}

/** Checks that a file is whole HDF5, and otherwise says what it is. */
function findSuperblock(size: number, read: (offset: number, out: Buffer) => void): Superblock {
  if (size === 0) throw new Fault('the file is empty (0 bytes)');
  const blockAt = (offset: number): Buffer => {
    const block = Buffer.alloc(Math.min(LONGEST_START, size - offset));
    read(offset, block);
    return block;
  };

  // A user block of 512 bytes, or any greater power of two, may come first.
  for (let at = 0; at < size; at = Math.max(512, 2 * at)) {
    const block = blockAt(at);
    if (SIGNATURE.equals(block.subarray(0, 8))) return parse(block, at, size);
  }

  const start = blockAt(0).toString('latin1');
  if (SIGNATURE.toString('latin1').startsWith(start)) throw cutOff(size);
  const [, explanation] = OTHER_FORMATS.find(([magic]) => start.startsWith(magic)) ?? [];
  throw new Fault(explanation ?? 'it is not an HDF5 file (the HDF5 signature is missing)');
}

export function superblockOf(snapshot: Snapshot): Superblock {
  return findSuperblock(snapshot.length, (offset, out) => native(() => snapshot.read(offset, out)));
}

export function readSuperblock(file: string): Superblock {
  const stats = statSync(file);
  if (stats.isDirectory()) throw new Fault('it is a folder, not a file');
  if (!stats.isFile()) throw new Fault('it is a device or a pipe, not a regular file');

  const descriptor = openSync(file, 'r');
  try {
    return findSuperblock(stats.size, (offset, out) =>
      readSync(descriptor, out, 0, out.length, offset),
    );
  } finally {
    closeSync(descriptor);
  }
}
