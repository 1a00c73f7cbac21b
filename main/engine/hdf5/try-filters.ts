import type { NewDataset } from './change';
import { addon, rethrow } from './native/addon';

export interface Trial {
  size: number;
  writeSeconds: number;
  readSeconds: number;
}

/** What the filters make of one chunk, and how long one core takes each way. */
export async function tryFilters(filters: NewDataset['filters'], chunk: Buffer): Promise<Trial> {
  const pairs = JSON.stringify(filters.map(({ id, parameters }) => [id, parameters]));
  return JSON.parse(await addon().tryFilters(pairs, chunk).catch(rethrow)) as Trial;
}
