import type { Edit } from '../../../protocol/edit';
import { Content, type ContentOptions } from '../hdf5/content';
import type { Snapshot } from '../hdf5/native/addon';
import { Writer } from '../hdf5/native/writer';
import type { Job } from '../jobs/job';
import type { Table } from '../tables/table';
import type { Outcome, Step } from './history';

/** What earlier edits have learnt of the file by walking all of it. */
export interface Knowledge {
  hasNoReferences: boolean;
}

/** What a window has at hand for an edit. A script's edit gets it for itself. */
export interface Loans {
  /** Another open document, with its unsaved edits. */
  content?: Content;
  /** The result of a query, as it is shown. */
  rows?: Table;
}

/** What an edit works with. `content` shows what `writer` has written so far. */
export interface Transaction {
  content: Content;
  writer: Writer;
  job: Job;
  known: Knowledge;
  loans: Loans;
}

export type EditRunner = (edit: Edit, transaction: Transaction) => Promise<Outcome>;

export interface Ground extends Pick<Transaction, 'job' | 'known' | 'loans'> {
  file: string;
  snapshot: Snapshot;
  options: ContentOptions;
}

/** Open, change, close. An edit that fails or is cancelled leaves nothing behind. */
export async function transact(
  edit: Edit,
  run: EditRunner,
  on: Ground,
): Promise<{ step: Step; known: Knowledge }> {
  const mode = edit.op === 'clearWriterMark' ? 'repair' : 'write';
  const writer = new Writer(on.snapshot, mode, (linksChanged) => content.forget(linksChanged));
  const content: Content = new Content(on.file, writer, { ...on.options, listings: undefined });
  const known = { ...on.known };

  try {
    const wasFree = writer.freeSpace();
    const outcome = await run(edit, { content, writer, known, job: on.job, loans: on.loans });
    on.job.signal?.throwIfAborted();

    known.hasNoReferences &&= !writer.mayHaveAddedReferences;
    const freed = writer.freeSpace() - wasFree;
    return {
      step: { ...outcome, edit, freed, keepsLinks: !writer.changedLinks, layer: writer.commit() },
      known,
    };
  } finally {
    content.close();
  }
}
