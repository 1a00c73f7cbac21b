import type { DataType } from '../data-type';
import { encodeName } from '../names';
import type { Selection, Shape } from '../source';
import type { Stored } from '../values/elements';
import { native, type Layer, type Snapshot } from './addon';
import { toNativeJson } from './json';
import { NativeSource } from './native-source';

/** A transaction: a source that also writes, and reads what it wrote. `close` abandons it. */
export class Writer extends NativeSource {
  constructor(
    snapshot: Snapshot,
    private readonly onWrite: () => void,
  ) {
    super(snapshot, 'write');
  }

  /** `field` is a path into a compound, whose other fields are left alone; `[]` is the whole. */
  write(path: string, selection: Selection, field: string[], values: Stored): Promise<void> {
    return this.change(path, (name) =>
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
    return this.change(path, (name) =>
      this.file.writeAttribute(
        name,
        encodeName(attribute),
        toNativeJson(type),
        JSON.stringify(shape),
        values,
      ),
    );
  }

  commit(): Layer {
    return native(() => this.file.commit());
  }

  private change<T>(path: string, call: (name: Buffer) => T): Promise<T> {
    this.descriptions.clear();
    this.onWrite();
    return this.at(path, call);
  }
}
