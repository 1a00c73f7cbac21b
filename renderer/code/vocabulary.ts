import type { Word } from '../../protocol/query-requests';
import { ask } from '../engine/connection';

const known = new Map<string, Word[]>();

export async function vocabulary(document: string, language: 'filter' | 'sql'): Promise<Word[]> {
  const words = known.get(language) ?? (await ask('vocabulary', { document, language }));
  known.set(language, words);
  return words;
}
