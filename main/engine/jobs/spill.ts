import { tmpdir } from 'node:os';

/** Linux often keeps /tmp in memory, which is what spilled data is to leave. */
const USUAL = process.platform === 'linux' && !process.env.TMPDIR ? '/var/tmp' : tmpdir();

let chosen: string | undefined;

export function setSpillFolder(folder: string | undefined): void {
  chosen = folder;
}

/** Where data goes that outgrows its share of memory. */
export function spillFolder(): string {
  return chosen ?? USUAL;
}
