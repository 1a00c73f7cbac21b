import { Fault } from '../../../../protocol/fault';
import type { Change, TwinDifferences } from '../change';
import { hasReferences, type DataType } from '../data-type';
import { encodeName } from '../names';
import type { Selection, Shape, Source } from '../source';
import type { Stored } from '../values/elements';
import {
  native,
  type Course,
  type Layer,
  type Snapshot,
  type Track,
  type WriteMode,
} from './addon';
import type { Chunks, Encoder, NativeGrid } from './chunk-kernel';
import { parseNativeJson, toNativeJson } from './json';
import { NativeSource } from './native-source';

const KEEP_LINKS: Change['kind'][] = [
  'resize',
  'copyAttributes',
  'deleteAttribute',
  'renameAttribute',
];

function asLists({ bytes, heap, ends }: Stored): Record<keyof Stored, number[]> {
  return { bytes: [...bytes], heap: [...heap], ends: [...ends] };
}

/** A transaction: a source that also writes, and reads what it wrote. `close` abandons it. */
export class Writer extends NativeSource {
  changedLinks = false;
  mayHaveAddedReferences = false;
  private hasWritten = false;

  constructor(
    snapshot: Snapshot,
    mode: WriteMode,
    private readonly onWrite: (linksChanged: boolean) => void = () => undefined,
  ) {
    super(snapshot, mode);
  }

  /** The kernel reads the file's bytes, which lag behind what has been written. */
  override track(path: string, course: Course): Promise<Track | null> {
    return this.hasWritten ? Promise.resolve(null) : super.track(path, course);
  }

  override grid(path: string): Promise<NativeGrid | null> {
    return this.hasWritten ? Promise.resolve(null) : super.grid(path);
  }

  /** Gives nothing where only HDF5 can write the values. The type must have no slots. */
  encoder(path: string): Promise<Encoder | null> {
    return this.at(path, (name) => this.file.encoder(name));
  }

  writeChunks(path: string, chunks: Chunks): Promise<void> {
    return this.writing(path, false, (name) => this.file.writeChunks(name, chunks));
  }

  /** `field` is a path into a compound, whose other fields are left alone; `[]` is the whole. */
  write(path: string, selection: Selection, field: string[], values: Stored): Promise<void> {
    return this.writing(path, false, (name) =>
      this.file.write(name, JSON.stringify(selection), toNativeJson(field), values),
    );
  }

  /** With a `type` of `null`, the attribute keeps the one that it has, a named type included. */
  writeAttribute(
    path: string,
    attribute: string,
    type: DataType | null,
    shape: Shape,
    values: Stored,
  ): Promise<void> {
    this.mayHaveAddedReferences ||= type !== null && hasReferences(type);
    return this.writing(path, false, (name) =>
      this.file.writeAttribute(
        name,
        encodeName(attribute),
        toNativeJson(type),
        JSON.stringify(shape),
        values,
      ),
    );
  }

  change(path: string, change: Change): Promise<void> {
    const isDataset = change.kind === 'createDataset';
    this.mayHaveAddedReferences ||=
      isDataset && 'class' in change.type && hasReferences(change.type);

    const json = toNativeJson(
      isDataset ? { ...change, fill: change.fill && asLists(change.fill) } : change,
    );
    return this.writing(path, !KEEP_LINKS.includes(change.kind), (name) =>
      this.file.change(name, json),
    );
  }

  /** Copies an object with all below it. References in the copy are left for the caller to set. */
  copy(source: Source, from: string, to: string): Promise<void> {
    if (!(source instanceof NativeSource))
      throw new Fault('nothing can be copied out of safe mode');
    this.mayHaveAddedReferences = true;
    return this.writing(to, true, (name) =>
      this.file.copyFrom(name, source.file, encodeName(from)),
    );
  }

  copyCustomLink(path: string, source: NativeSource, from: string): Promise<void> {
    return this.writing(path, true, (name) =>
      this.file.copyCustomLink(name, source.file, encodeName(from)),
    );
  }

  /** Makes an object like another, without values. Gives its attributes with references, which are empty. */
  createTwin(
    path: string,
    source: NativeSource,
    from: string,
    differences: TwinDifferences,
  ): Promise<string[]> {
    const json = toNativeJson({
      ...differences,
      fill: differences.fill && asLists(differences.fill),
    });
    this.mayHaveAddedReferences = true;
    return this.writing(path, true, (name) =>
      parseNativeJson(this.file.createTwin(name, source.file, encodeName(from), json)),
    );
  }

  /** The bytes that are free within the file. Most files forget them when they are closed. */
  freeSpace(): number {
    return native(() => this.file.freeSpace());
  }

  commit(): Layer {
    return native(() => this.file.commit());
  }

  private writing<T>(path: string, linksChanged: boolean, call: (name: Buffer) => T): Promise<T> {
    this.hasWritten = true;
    this.changedLinks ||= linksChanged;
    this.descriptions.clear();
    this.onWrite(linksChanged);
    return this.at(path, call);
  }
}
