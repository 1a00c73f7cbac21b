/** In the native module's JSON, each character of a string stands for one byte. */

import { decodeName, encodeName } from '../names';

export function parseNativeJson<T>(json: string): T {
  const text = /[\x80-\xff]/.test(json) ? decodeName(Buffer.from(json, 'latin1')) : json;
  return JSON.parse(text) as T;
}

export function toNativeJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'string' ? encodeName(item).toString('latin1') : item,
  );
}
