import type { Notice } from '../../../protocol/document';
import type { Many } from '../hdf5/content';
import type { Snapshot } from '../hdf5/native/addon';
import type { Reader } from '../hdf5/open-source';
import type { Source } from '../hdf5/source';
import type { FileIdentity } from './file-identity';

/** One version of what a document stands on, held open: a file, a remote object, a domain, or many of these. */
export interface Opened {
  readonly file: string;
  readonly identity: Pick<FileIdentity, 'id' | 'version' | 'status' | 'expectWrites' | 'accept'>;
  readonly reader: Reader;
  /** Set where it cannot be edited; its message says why. */
  readonly restriction: Notice | undefined;
  readonly many?: Many;

  /** Why what is elsewhere can no longer be read. */
  failure?(): string | null;
  /** Asks the server whether it has changed, which is then a failure. */
  check?(): Promise<void>;
  /** The file without any edits, where it can take some. */
  editableSnapshot(): Snapshot | undefined;
  /** Set where that content is marked as open for writing, which one edit can change. */
  markOn(snapshot: Snapshot): Notice | undefined;
  /** Reads `edited`, or else the file as it is by now. The source may outlive this object. */
  source(edited: Snapshot | undefined): Promise<Source>;
  /** Pending edits hold the shared lock, and Save the exclusive one, as HDF5 itself would. */
  lock(lock: 'none' | 'shared' | 'exclusive'): void;
  close(): void;
}
