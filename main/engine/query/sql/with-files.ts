import type { Document, Hold } from '../../document/document';
import type { SqlFile } from './table-names';

/** Each file that `work` uses is held in one state. `confirm` fails if one was written meanwhile. */
export async function withFiles<T>(
  documents: Document[],
  work: (files: SqlFile[], confirm: () => void) => Promise<T>,
): Promise<T> {
  const holds = new Map<Document, Hold>();
  const files = documents.map((document): SqlFile => ({
    names: [document.state.file, document.state.id],
    content() {
      const hold = holds.get(document) ?? document.hold();
      holds.set(document, hold);
      return hold.content;
    },
  }));

  try {
    return await work(files, () => holds.forEach((hold) => hold.confirm()));
  } finally {
    holds.forEach((hold) => hold.release());
  }
}
