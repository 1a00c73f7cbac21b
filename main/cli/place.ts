import { existsSync } from 'node:fs';

import { isUrl } from '../../protocol/address';

/** `FILE`, `FILE:/path` or `FILE::/path`. The name of a file that exists is taken whole, and a drive is no file. An address takes `::`. */
export function placeIn(text: string): { file: string; path: string } {
  const form = isUrl(text) ? /^(.*?)::(\/.*|)$/s : /^(.{2,}?)::?(\/.*|)$/s;
  const [, file, path] = (!existsSync(text) && form.exec(text)) || [];
  return file === undefined ? { file: text, path: '/' } : { file, path: path || '/' };
}
