import { Fault } from '../../../protocol/fault';
import type { Dataset } from '../hdf5/dataset';
import { filterName, isLossless } from '../hdf5/filters';
import { findLinkedFile } from '../hdf5/linked-files';
import type { Hdf5Object } from '../hdf5/object';

/** HDF5 would write straight through an external link, before any Save. */
export function requireOwn({ content, place }: Hdf5Object): void {
  if (place.file === content.file) return;

  const message = `it lies in ${place.file} as ${place.path}; open that file to edit it`;
  throw new Fault(message, { code: 'otherFile', file: place.file });
}

function virtualRefusal({ storage, place }: Dataset): Fault {
  const [source] = storage.virtualSources;
  if (!source || source.file === '.') {
    return new Fault(
      `it is a virtual dataset; edit its sources, such as ${source?.path ?? 'none'}`,
    );
  }

  const message = `it is a virtual dataset; edit its sources, such as ${source.path} in ${source.file}`;
  try {
    return new Fault(message, { code: 'otherFile', file: findLinkedFile(place.file, source.file) });
  } catch {
    return new Fault(message);
  }
}

/** Refuses a dataset whose values are not its own to move. */
export function requireOwnValues(dataset: Dataset): void {
  requireOwn(dataset);

  const { layout, externalFiles } = dataset.storage;
  if (layout === 'virtual') throw virtualRefusal(dataset);
  if (externalFiles[0]) {
    throw new Fault(`its values are stored outside the HDF5 file, in ${externalFiles[0].file}`);
  }
}

/** Refuses a write that would reach another file, or change other values than its own. */
export function requireWritable(dataset: Dataset): void {
  requireOwnValues(dataset);

  for (const filter of dataset.storage.filters) {
    if (!filter.available) throw new Fault(`H5Desk cannot write the filter ${filterName(filter)}`);
    if (!isLossless(filter)) {
      throw new Fault(
        `the filter ${filterName(filter)} is lossy, so an edit could change other values`,
      );
    }
  }
}
