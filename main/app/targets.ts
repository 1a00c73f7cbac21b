import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

import { z } from 'zod';

import { isUrl } from '../../protocol/address';
import { normalPath } from '../../protocol/path';

export const targetSchema = z.object({
  file: z.string(),
  path: z.string().optional(),
  preview: z.boolean().optional(),
});

/** A file to open, and the object to show in it. */
export type Target = z.infer<typeof targetSchema>;

/** Reads `FILE[::/path]`. Either side may hold `::` itself, so a file that exists decides. */
export function parseTarget(argument: string, folder: string): Target {
  if (isUrl(argument)) {
    const [, file = argument, path] = /^(.*?)::(\/.*)$/s.exec(argument) ?? [];
    return { file, path: path && normalPath(path) };
  }

  const whole: Target = { file: resolve(folder, argument) };
  const splits = [...argument.matchAll(/::(?=\/)/g)].map(({ index }) => ({
    file: resolve(folder, argument.slice(0, index)),
    path: normalPath(argument.slice(index + 2)),
  }));

  return [whole, ...splits].find(({ file }) => existsSync(file)) ?? splits[0] ?? whole;
}

/** Of an address or a pattern, only opening it can tell. */
export function mayBeThere(file: string): boolean {
  return isUrl(file) || /[*?[{]/.test(file) || existsSync(file);
}

/** The arguments that are not switches of Electron or Chromium. */
export function operands(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return [...args.slice(0, end).filter((arg) => !arg.startsWith('-')), ...args.slice(end + 1)];
}
