import type { Edit } from '../../../protocol/edit';
import { Content, type ContentOptions } from '../hdf5/content';
import type { Snapshot } from '../hdf5/native/addon';
import { Writer } from '../hdf5/native/writer';
import type { Outcome, Step } from './history';

/** What an edit works with. `content` shows what `writer` has written so far. */
export interface Transaction {
  content: Content;
  writer: Writer;
}

export type EditRunner = (edit: Edit, transaction: Transaction) => Promise<Outcome>;

/** Open, change, close. An edit that fails leaves nothing behind. */
export async function transact(
  edit: Edit,
  run: EditRunner,
  on: { file: string; snapshot: Snapshot; options: ContentOptions },
): Promise<Step> {
  const writer = new Writer(on.snapshot, () => content.forget());
  const content: Content = new Content(on.file, writer, on.options);

  try {
    const outcome = await run(edit, { content, writer });
    return { ...outcome, edit, layer: writer.commit() };
  } finally {
    content.close();
  }
}
