/** HDF5 gives fill values or zeros for data in another file that is missing, and says nothing. */

import { realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';

import { isUrl } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import { elementCount } from './data-type';
import type { Dataset } from './dataset';
import { findLinkedFile, refuseIfRemote, refuseNetworkPath } from './linked-files';
import { systemFault } from './system-fault';

const MAX_VIRTUAL_DEPTH = 16;

export interface OtherFiles {
  warnings: string[];
  /** Why the dataset must not be read. */
  refusal?: Fault;
}

function isInside(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

function checkExternalStorage(dataset: Dataset, found: OtherFiles): void {
  const { content, place, shape, type } = dataset;
  let needed = elementCount(shape) * type.size;

  for (const { file, offset, size } of dataset.storage.externalFiles) {
    const used = Math.min(size, needed);
    needed -= used;
    if (used === 0) continue;

    try {
      refuseIfRemote(place.file, file);
      refuseNetworkPath(file);
      const real = realpathSync(resolve(dirname(place.file), file));
      if (!content.options.outsideStorage && !isInside(dirname(content.file), real)) {
        const message =
          "it lies outside the HDF5 file's folder, and is read only with your consent";
        throw new Fault(message, { code: 'outsideStorage', file: real });
      }

      const stats = statSync(real);
      if (!stats.isFile()) throw new Fault('it is not a regular file');
      if (stats.size < offset + used) {
        found.warnings.push(`The external storage ${file} is too short; what it lacks shows as 0.`);
      }
    } catch (error) {
      found.refusal ??= systemFault(error).at(`the values are stored in ${file}`);
    }
  }
}

/** Gives the source, or nothing where its name is a pattern that HDF5 fills in as it reads. */
async function openVirtualSource(
  dataset: Dataset,
  file: string,
  path: string,
): Promise<Dataset | undefined> {
  if (file !== '.') refuseIfRemote(dataset.place.file, file);
  if (/%b/.test(`${file} ${path}`.replaceAll('%%', ''))) return undefined;

  const { content, place } = dataset;
  const holder = file === '.' ? place.file : findLinkedFile(place.file, file.replaceAll('%%', '%'));
  const target = await content.follow({ file: holder, path: '/' }, path.replaceAll('%%', '%'));
  const source = await content.objectAt(target, path);
  if (source.kind !== 'dataset') throw new Fault(`${path} is not a dataset`);
  return source;
}

async function check(dataset: Dataset, found: OtherFiles, chain: string[]): Promise<void> {
  if (chain.includes(dataset.identity) || chain.length > MAX_VIRTUAL_DEPTH) {
    found.refusal ??= new Fault(
      `the sources of this virtual dataset lead in a circle, or through more than ${MAX_VIRTUAL_DEPTH} others`,
    );
    return;
  }
  checkExternalStorage(dataset, found);

  const sources = new Map(dataset.storage.virtualSources.map((s) => [`${s.file}\0${s.path}`, s]));
  for (const { file, path } of sources.values()) {
    try {
      const source = await openVirtualSource(dataset, file, path);
      if (source) await check(source, found, [...chain, dataset.identity]);
    } catch (error) {
      // A remote file cannot reach its sources, so it has no values rather than some.
      if (isUrl(dataset.place.file) && file !== '.') found.refusal ??= Fault.from(error);
      const cause = Fault.from(error).message;
      found.warnings.push(
        `Fill values stand in for the virtual source ${file}::${path}: ${cause}.`,
      );
    }
  }
}

/** Looks at the external storage and the virtual sources that a read of `dataset` would touch. */
export async function checkOtherFiles(dataset: Dataset): Promise<OtherFiles> {
  const found: OtherFiles = { warnings: [] };
  await check(dataset, found, []);
  return found;
}
