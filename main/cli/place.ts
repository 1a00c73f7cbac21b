import { existsSync } from 'node:fs';

/** `FILE`, `FILE:/path` or `FILE::/path`. The name of a file that exists is taken whole, and a drive is no file. */
export function placeIn(text: string): { file: string; path: string } {
  const [, file, path] = (!existsSync(text) && /^(.{2,}?)::?(\/.*|)$/s.exec(text)) || [];
  return file === undefined ? { file: text, path: '/' } : { file, path: path || '/' };
}
