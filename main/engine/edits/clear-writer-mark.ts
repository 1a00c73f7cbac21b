import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';

/** The transaction has opened the file in spite of the mark, and closing it clears that. */
export async function clearWriterMark({ writer }: Transaction): Promise<Outcome> {
  await writer.change('/', { kind: 'claimWholeFile' });
  return { description: 'Clear the "open for writing" mark', paths: ['/'] };
}
