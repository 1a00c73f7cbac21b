import { isUtf8 } from 'node:buffer';

import type { StringType } from '../data-type';
import { partAt, type Stored } from './elements';

/** UTF-8, whatever the type declares, as writers put it in both; failing that, Latin-1. */
export function decodeText(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  return text.includes('\uFFFD') && !isUtf8(bytes) ? bytes.toString('latin1') : text;
}

/** A string's bytes, without padding. */
export function stringBytes(type: StringType, stored: Stored, bytes: Buffer, at: number): Buffer {
  if (type.variable) return partAt(stored, bytes, at) ?? Buffer.alloc(0);

  const whole = bytes.subarray(at, at + type.size);
  if (type.padding === 'terminated') {
    const end = whole.indexOf(0);
    return end < 0 ? whole : whole.subarray(0, end);
  }

  const pad = type.padding === 'space' ? 0x20 : 0;
  let end = whole.length;
  while (end > 0 && (whole[end - 1] === 0 || whole[end - 1] === pad)) end--;
  return whole.subarray(0, end);
}

/** How many bytes of text a fixed string holds. */
export function stringCapacity(type: StringType): number {
  return type.padding === 'terminated' ? type.size - 1 : type.size;
}
