import type { ChangedCell, Difference, Tolerance } from '../../../protocol/compare';
import { hasReferences } from '../hdf5/data-type';
import type { Elements } from '../hdf5/values/elements';
import type { Job } from '../jobs/job';
import { repointed } from '../references/repoint';

/** The path by which both sides know each object that a reference may lead to, by its address. */
export type Names = () => Promise<Map<number, string>>;

export interface Comparison {
  job: Job;
  tolerance?: Tolerance | undefined;
  /** How many changed cells of one object are listed. */
  maxCells: number;
  names: [a: Names, b: Names];
  /** Told of the bytes that have been compared. */
  advance(bytes: number): Promise<void>;
}

/** A difference, before its place is known. */
export type Finding = Omit<Difference, 'path'>;

export function changed(what: string, a: string, b: string, isStorage?: true): Finding[] {
  return a === b ? [] : [{ change: 'changed', what, a, b, ...(isStorage && { isStorage }) }];
}

/** With references by their common names. One that leads nowhere is as good as null. */
export async function named(elements: Elements, names: Names): Promise<Elements> {
  const { type } = elements;
  if (!hasReferences(type)) return elements;

  const paths = await names();
  const { values } = repointed(elements, (target) => {
    const path = paths.get(target.address ?? -1);
    return target.file ? target : path === undefined ? null : { ...target, address: null, path };
  });
  return { ...values, type };
}

export class ChangedCells {
  private count = 0;
  private readonly cells: ChangedCell[] = [];

  constructor(private readonly most: number) {}

  add(cell: () => ChangedCell): void {
    if (this.count++ < this.most) this.cells.push(cell());
  }

  get findings(): Finding[] {
    const { count, cells } = this;
    return count === 0 ? [] : [{ change: 'changed', what: 'values', count, cells }];
  }
}
