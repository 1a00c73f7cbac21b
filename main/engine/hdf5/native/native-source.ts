import { LRUCache } from 'lru-cache';

import { Fault } from '../../../../protocol/fault';
import type { Order } from '../../../../protocol/requests';
import type { DataType } from '../data-type';
import { sortedNaturally, decodeName, encodeName } from '../names';
import type {
  DatasetDetails,
  Description,
  Header,
  Link,
  Selection,
  Shape,
  Source,
  StoredAttribute,
} from '../source';
import type { Elements } from '../values/elements';
import {
  addon,
  native,
  type Course,
  type Layer,
  type Mode,
  type NativeFile,
  type Snapshot,
  type Track,
} from './addon';
import type { NativeGrid } from './chunk-kernel';
import { parseNativeJson } from './json';

/** Counting this many chunks takes about a tenth of a second. */
const CHUNKS_TO_COUNT = 200_000;

export class NativeSource implements Source {
  readonly file: NativeFile;

  /** Describing a group of the old format counts its members one by one. */
  protected readonly descriptions = new LRUCache<string, Description>({ max: 1024 });

  /** `onClose` releases what the snapshot stands on, where this source is its only user. */
  constructor(
    readonly snapshot: Snapshot,
    mode: Mode,
    private readonly onClose?: () => void,
  ) {
    this.file = native(() => new (addon().File)(snapshot, mode));
  }

  isOrdered(path: string): Promise<boolean> {
    return this.at(path, (name) => this.file.isOrdered(name));
  }

  memberNames(path: string, order: Order): Promise<string[]> {
    return this.at(path, (name) => {
      const { bytes, byCreation } = this.file.memberNames(name, order === 'creation');
      const names = decodeName(bytes).split('\0');
      names.pop();
      return byCreation ? names : sortedNaturally(names);
    });
  }

  link(path: string): Promise<Link | undefined> {
    return this.at(path, (name) => parseNativeJson<Link | null>(this.file.link(name)) ?? undefined);
  }

  header(path: string): Promise<Header> {
    return this.at(path, (name) => parseNativeJson(this.file.header(name)));
  }

  describe(path: string): Promise<Description> {
    return this.at(path, (name) => {
      const description =
        this.descriptions.get(path) ?? parseNativeJson<Description>(this.file.describe(name));
      this.descriptions.set(path, description);
      return description;
    });
  }

  async datasetDetails(path: string): Promise<DatasetDetails> {
    const type = await this.typeOf(path);
    return this.at(path, (name) => {
      const fill = this.file.fillValue(name);
      return {
        // Counting the chunks of a remote file would fetch its whole index.
        storedSize: this.snapshot.isRemote
          ? undefined
          : parseNativeJson(this.file.storedSize(name, CHUNKS_TO_COUNT)),
        namedType: parseNativeJson<string | null>(this.file.namedType(name)) ?? undefined,
        fillValue: fill ? { ...fill, type } : undefined,
      };
    });
  }

  attributeNames(path: string): Promise<string[]> {
    return this.at(path, (name) => parseNativeJson(this.file.attributeNames(name)));
  }

  readAttribute(path: string, attribute: string): Promise<StoredAttribute | undefined> {
    return this.at(path, (name) => {
      const found = this.file.readAttribute(name, encodeName(attribute));
      if (!found) return undefined;

      const { type, shape } = parseNativeJson<{ type: DataType; shape: Shape }>(found.description);
      return { shape, elements: { ...found.values, type } };
    });
  }

  async read(path: string, selection: Selection): Promise<Elements> {
    const type = await this.typeOf(path);
    return this.at(path, (name) => ({ ...this.file.read(name, JSON.stringify(selection)), type }));
  }

  track(path: string, course: Course): Promise<Track | null> {
    return this.at(path, (name) => this.file.track(name, JSON.stringify(course)));
  }

  grid(path: string): Promise<NativeGrid | null> {
    return this.at(path, (name) => this.file.grid(name));
  }

  /** All of a dataset's chunks, however many. */
  storedSize(path: string): Promise<{ bytes: number; chunks: number }> {
    return this.at(path, (name) => parseNativeJson(this.file.storedSize(name, 2 ** 32 - 1)));
  }

  /** What an object takes besides its values and the variable parts of its attributes. */
  metadataSize(path: string): Promise<number> {
    return this.at(path, (name) => this.file.metadataSize(name));
  }

  /** An empty file of this one's format, whose root is like the group at `path`. */
  emptyTwin(path: string): Promise<Layer> {
    return this.at(path, (name) => this.file.emptyTwin(name));
  }

  close(): void {
    this.file.close();
    this.onClose?.();
  }

  protected at<T>(path: string, call: (name: Buffer) => T): Promise<T> {
    return new Promise((resolve) => resolve(native(() => call(encodeName(path)))));
  }

  private async typeOf(path: string): Promise<DataType> {
    const description = await this.describe(path);
    if (description.kind !== 'dataset') throw new Fault(`${path} is not a dataset`);
    return description.type;
  }
}
