import { basename, join, resolve } from 'node:path';

/** A file that lies beside the bundles. Tests run this one from the source tree. */
export function builtFile(name: string): string {
  const here = import.meta.dirname;
  return join(basename(here) === 'hdf5' ? resolve(here, '../../../dist') : here, name);
}
