import { LRUCache } from 'lru-cache';

import { Fault } from '../../../protocol/fault';
import { childPath, normalPath, pathParts } from '../../../protocol/path';
import type { Order } from '../../../protocol/requests';
import { Dataset } from './dataset';
import { findLinkedFile, LinkedFiles } from './linked-files';
import { Group, NamedType, type Hdf5Object, type Place } from './object';
import type { Reader } from './open-source';
import type { Source } from './source';

/** HDF5's own limit on the soft and external links in one path. */
const MAX_LINKS = 16;
const NAMES_TO_KEEP = 2_000_000;

interface Member {
  file: string;
  /** Tells it from the others. */
  name: string;
}

/** The files that are open as one. */
export interface Many {
  files: [Member, ...Member[]];
  /** `release` fails if what was read cannot be trusted. */
  hold(file: string): Promise<{ content: Content; release: () => void }>;
}

export interface ContentOptions {
  /** Set where this is the first of many files. */
  many?: Many | undefined;
  /** What opens the files that this one links to. */
  reader: Reader;
  /** Whether the user has agreed to external storage outside the file's folder. */
  outsideStorage: boolean;
  /** Lets states of a file that have the same links share the names in their groups. */
  listings?: Listings;
}

export type Listings = LRUCache<string, string[]>;

export function newListings(): Listings {
  return new LRUCache({
    maxSize: NAMES_TO_KEEP,
    sizeCalculation: (names) => Math.min(names.length + 100, NAMES_TO_KEEP),
  });
}

/** One state of a file, with the files that it links to. Its caches go when it does. */
export class Content {
  /** Counts the writes of a transaction, the only kind of content that changes. */
  version = 0;
  /** Counts those that changed a link. */
  linksVersion = 0;

  private readonly linked = new LinkedFiles();
  private readonly objects = new LRUCache<string, Hdf5Object>({ max: 2000 });
  private readonly listings: Listings;

  constructor(
    readonly file: string,
    private readonly source: Source,
    readonly options: ContentOptions,
  ) {
    this.listings = options.listings ?? newListings();
  }

  /** The object at `path`, through any links. */
  async object(path: string): Promise<Hdf5Object> {
    const normal = normalPath(path);
    const known = this.objects.get(normal);
    if (known) return known;

    const place = await this.follow({ file: this.file, path: '/' }, normal);
    const object = await this.objectAt(place, normal);
    this.objects.set(normal, object);
    return object;
  }

  /** `path` is the name under which the caller knows the object. */
  async objectAt(place: Place, path: string): Promise<Hdf5Object> {
    const description = await (await this.sourceOf(place.file)).describe(place.path);
    switch (description.kind) {
      case 'group':
        return new Group(this, path, place, description);
      case 'dataset':
        return new Dataset(this, path, place, description);
      case 'datatype':
        return new NamedType(this, path, place, description);
    }
  }

  /** Where `path` leads from the group at `start`. */
  async follow(start: Place, path: string, budget = { links: MAX_LINKS }): Promise<Place> {
    let place = path.startsWith('/') ? { file: start.file, path: '/' } : start;
    for (const name of pathParts(path)) place = await this.step(place, name, budget);
    return place;
  }

  async memberNames(place: Place, order: Order): Promise<string[]> {
    const key = JSON.stringify([place.file, place.path, order]);
    const names =
      this.listings.get(key) ??
      (await (await this.sourceOf(place.file)).memberNames(place.path, order));
    this.listings.set(key, names);
    return names;
  }

  sourceOf(file: string, reader = this.options.reader): Promise<Source> {
    const isOwn = file === this.file && reader === this.options.reader;
    return isOwn ? Promise.resolve(this.source) : this.linked.source(file, reader);
  }

  /** `work` is what would otherwise be done to the first of many files alone, such as "repacked". */
  requireOneFile(work: string): void {
    if (this.options.many) throw new Fault(`many files cannot be ${work} as one`);
  }

  /** After a write: objects that were opened before it may describe what is no longer so. */
  forget(linksChanged: boolean): void {
    this.version++;
    this.objects.clear();
    if (!linksChanged) return;

    this.linksVersion++;
    this.listings.clear();
  }

  close(): void {
    this.linked.close();
    this.source.close();
  }

  private async step(group: Place, name: string, budget: { links: number }): Promise<Place> {
    const source = await this.sourceOf(group.file);
    const path = childPath(group.path, name);
    const link = await source.link(path).catch(async (error: unknown) => {
      if ((await source.header(group.path)).kind === 'group') throw error;
      return undefined;
    });

    if (!link) {
      const where = group.file === this.file ? '' : ` in ${group.file}`;
      throw new Fault(`${path} does not exist${where}`, { code: 'notFound' });
    }
    if (link.kind === 'hard') return { file: group.file, path };
    if (link.kind === 'custom') {
      throw new Fault(
        `${path} is a link of class ${link.class}, which only its own program can follow`,
      );
    }

    if (budget.links-- === 0) {
      throw new Fault(
        `the links at ${path} lead in a circle, or through more than ${MAX_LINKS} others`,
      );
    }
    const start =
      link.kind === 'soft' ? group : { file: findLinkedFile(group.file, link.file), path: '/' };
    return this.follow(start, link.target, budget);
  }
}
