/** All that a repack is to write. It is worked out, and may be refused, before anything is written. */

import { Fault } from '../../../protocol/fault';
import { baseName, childPath, normalPath, parentPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { StorageChoice } from '../../../protocol/repack';
import type { IndexKind } from '../edits/pytables/index-format';
import type { TwinDifferences } from '../hdf5/change';
import type { Group, Hdf5Object } from '../hdf5/object';
import { requireNative, type NativeSource } from '../hdf5/open-source';
import type { Link } from '../hdf5/source';
import type { Elements } from '../hdf5/values/elements';
import type { Job } from '../jobs/job';
import { indexesOf, indexFolderOf, isIndexFolder } from '../tables/pytables/indexes';
import { columnGroup, survivesChunks } from '../tables/vaex/layout';
import { attributeChanges, type AttributeChanges } from './attributes';
import { fillWithReferences, planDataset } from './plan-dataset';
import type { RepackRequest } from './request';
import type { RowChoice } from './rows';
import { chosenFilters } from './storage';

export interface PlannedObject {
  kind: 'object';
  object: Hdf5Object;
  to: string;
  differences: TwinDifferences;
  attributes: AttributeChanges;
  rows?: RowChoice | undefined;
  /** A fill value with references, such as MATLAB gives its cells. */
  fill?: Elements | undefined;
}

export type Item =
  | PlannedObject
  | {
      kind: 'link';
      to: string;
      from: string;
      link: Exclude<Link, { kind: 'hard' }> | { kind: 'hard'; target: string };
    };

export interface Plan {
  source: NativeSource;
  top: Hdf5Object;
  /** Each group comes before its members, and those in the order of their creation. */
  items: Item[];
  /** By its address in the source. */
  objects: Map<number, PlannedObject>;
  /** To build anew. `table` is a path in the output. */
  indexes: { table: string; field: string[]; kind: IndexKind }[];
  warnings: string[];
}

interface Visit {
  from: string;
  to: string;
  depth: number;
  /** That of its group. */
  choice: StorageChoice;
  /** Within an index, which is copied just as it is. */
  isVerbatim: boolean;
  /** The group of vaex columns that it lies in. */
  columns?: Group | undefined;
}

const VERBATIM: RepackRequest = {
  storage: {},
  exceptions: [],
  keepsIndexes: true,
  verifies: false,
};

class Planner {
  readonly plan: Plan;
  /** Paths in the source. */
  private readonly skipped = new Set<string>();
  private readonly waiting: Visit[] = [];
  private unindexed = 0;

  constructor(
    private readonly top: Hdf5Object,
    source: NativeSource,
    private readonly request: RepackRequest,
    private readonly format: string | undefined,
    private readonly exceptions: Map<string, StorageChoice>,
  ) {
    this.plan = { source, top, items: [], objects: new Map(), indexes: [], warnings: [] };
  }

  async walk(to: string, job: Job): Promise<void> {
    const { top, waiting, plan } = this;
    waiting.push({
      from: top.place.path,
      to,
      depth: 0,
      isVerbatim: false,
      choice: this.request.storage,
    });

    for (let visit = waiting.pop(); visit; visit = waiting.pop()) {
      const { from } = visit;
      await this.visit(visit).catch((error: unknown) => {
        throw Fault.from(error).at(from);
      });
      await job.pause(() => ({ done: plan.items.length, total: null, unit: 'objects' }));
    }
    if (this.unindexed > 0)
      plan.warnings.push(
        `The PyTables indexes of ${counted(this.unindexed, 'table')} are left out.`,
      );
  }

  private open(path: string): Promise<Hdf5Object> {
    return this.top.content.objectAt({ file: this.top.place.file, path }, path);
  }

  private async visit({
    from,
    to,
    depth,
    isVerbatim: isWithinIndex,
    choice: inherited,
    columns: around,
  }: Visit): Promise<void> {
    const { source, items, objects } = this.plan;
    const link = from === '/' ? undefined : await source.link(from);
    if (this.skipped.has(from)) return;
    if (link && link.kind !== 'hard') return void items.push({ kind: 'link', from, to, link });

    const object = await this.open(from);
    const known = objects.get(object.description.address);
    if (known) {
      items.push({ kind: 'link', from, to, link: { kind: 'hard', target: known.to } });
      return isWithinIndex ? undefined : this.planIndexes({ ...known, object, to }, depth);
    }

    const isVerbatim = isWithinIndex || (await isIndexFolder(object));
    const request = isVerbatim ? VERBATIM : this.request;
    const staysMapped =
      around && object.kind === 'dataset' && !(await survivesChunks(object, around));
    const choice =
      isVerbatim || staysMapped ? {} : (this.exceptions.get(object.identity) ?? inherited);
    const details: Pick<PlannedObject, 'differences' | 'rows' | 'fill'> =
      object.kind === 'dataset'
        ? {
            ...(await planDataset(object, choice, request, this.plan.warnings)),
            fill: await fillWithReferences(object),
          }
        : { differences: {} };
    const attributes = await attributeChanges(object, details.rows, request, this.format);
    const item: PlannedObject = { kind: 'object', object, to, attributes, ...details };
    items.push(item);
    objects.set(object.description.address, item);

    if (!isVerbatim) await this.planIndexes(item, depth);
    if (object.kind !== 'group' || (request.isShallow && depth > 0)) return;

    const columns = around ?? (await columnGroup(object));
    if (columns && !around && chosenFilters(choice)?.length)
      this.plan.warnings.push(
        `vaex cannot map ${from} into memory once it has filters, and reads it more slowly. Its columns with text, times or gaps stay as they are, or vaex would misread them.`,
      );

    const names = await source.memberNames(from, 'creation');
    for (const name of names.toReversed()) {
      const member = childPath(from, name);
      if (!isVerbatim && (await this.belongsToTable(member))) continue;
      this.waiting.push({
        from: member,
        to: childPath(to, name),
        depth: depth + 1,
        isVerbatim,
        choice,
        columns,
      });
    }
  }

  /** A folder of indexes goes with its table, and not by itself. */
  private async belongsToTable(path: string): Promise<boolean> {
    const { source } = this.plan;
    if (!baseName(path).startsWith('_i_')) return false;

    const table = childPath(parentPath(path), baseName(path).slice(3) || '_i_');
    const areHard =
      (await source.link(path))?.kind === 'hard' && (await source.link(table))?.kind === 'hard';
    if (!areHard || !(await isIndexFolder(await this.open(path)))) return false;

    const object = await this.open(table);
    return object.kind === 'dataset' && object.type.class === 'compound';
  }

  private async planIndexes(
    { object, to, rows, differences }: PlannedObject,
    depth: number,
  ): Promise<void> {
    const folder = indexFolderOf(object.place.path);
    const isTable = object.kind === 'dataset' && object.type.class === 'compound';
    if (!isTable || !(await this.plan.source.link(folder)) || !(await this.belongsToTable(folder)))
      return;

    const { keepsIndexes, dropsOldIndexes } = this.request;
    // All but a full index name rows by the chunk that they lie in.
    const isRechunked =
      differences.chunks && String(differences.chunks) !== String(object.storage.chunks);
    const indexes = await indexesOf(object);
    for (const { field, group, kind, isDirty } of indexes) {
      const isStale = kind === 'old' || isDirty || rows || (isRechunked && kind !== 'full');
      if (isStale) this.skipped.add(group.place.path);
      if (isStale && (kind === 'old' ? !dropsOldIndexes : keepsIndexes))
        this.plan.indexes.push({ table: to, field, kind: kind === 'full' ? kind : 'medium' });
    }

    if (keepsIndexes)
      this.waiting.push({
        from: folder,
        to: indexFolderOf(to),
        depth,
        isVerbatim: true,
        choice: {},
      });
    else if (indexes.some(({ kind }) => kind !== 'old')) this.unindexed++;
  }
}

/** A group gives its members to the destination. Anything else goes into it, where that ends in a slash. */
function destinationOf(top: Hdf5Object, { to = '/' }: RepackRequest): string {
  const goesInside = top.kind !== 'group' && to.endsWith('/');
  return goesInside ? childPath(normalPath(to), baseName(top.path)) : normalPath(to);
}

async function exceptionsByObject(
  { content }: Hdf5Object,
  { exceptions }: RepackRequest,
): Promise<Map<string, StorageChoice>> {
  const choices = new Map<string, StorageChoice>();
  for (const { path, storage } of exceptions)
    choices.set((await content.object(path)).identity, storage);
  return choices;
}

export async function planRepack(top: Hdf5Object, request: RepackRequest, job: Job): Promise<Plan> {
  const source = requireNative(await top.source(), 'repack');
  const root = await top.content.objectAt({ ...top.place, path: '/' }, '/');
  const format = await root.textAttribute('PYTABLES_FORMAT_VERSION').catch(() => undefined);

  const planner = new Planner(top, source, request, format, await exceptionsByObject(top, request));
  await planner.walk(destinationOf(top, request), job);

  return planner.plan;
}
