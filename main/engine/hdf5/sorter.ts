import { isIeee, type DataType } from './data-type';
import { isBigEndian, keyClassOf, type KeyClass } from './kernel';
import { addon, native, rethrow } from './native/addon';
import type { NativeSorter } from './native/chunk-kernel';

function sortClassOf(type: DataType): KeyClass | 'bytes' | undefined {
  if (type.class === 'string') return type.variable ? undefined : 'bytes';
  return type.class === 'float' && isIeee(type) ? 'float' : keyClassOf(type);
}

export function canSortBy(type: DataType): boolean {
  return sortClassOf(type) !== undefined;
}

/** A stable sort of records by one field, larger than memory. NaN comes last. */
export class Sorter {
  private readonly sorter: NativeSorter;

  /** `record` is the size of one. `descending` is the exact reverse. */
  constructor(
    record: number,
    { type, offset }: { type: DataType; offset: number },
    descending = false,
  ) {
    const field = {
      class: sortClassOf(type),
      offset,
      size: type.size,
      isBigEndian: isBigEndian(type),
    };
    this.sorter = native(() => new (addon().Sorter)(JSON.stringify({ record, field, descending })));
  }

  /** `first` is the number of the first of them. Several calls may run at once. */
  add(records: Buffer, first: number): Promise<void> {
    return this.sorter.add(records, first).catch(rethrow);
  }

  /** The next records in order, and the number of each. */
  take(count: number): Promise<{ bytes: Buffer; numbers: Float64Array }> {
    return this.sorter.take(count).catch(rethrow);
  }

  close(): void {
    this.sorter.close();
  }
}
