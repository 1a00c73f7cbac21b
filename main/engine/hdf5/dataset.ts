import { Fault } from '../../../protocol/fault';
import type { Span } from '../../../protocol/view';
import type { DataType } from './data-type';
import { filterName, wasmHasFilter } from './filters';
import { ObjectWithAttributes } from './object';
import { checkOtherFiles, type OtherFiles } from './other-files';
import type { DatasetDescription, Selection, Shape, Source, Storage } from './source';
import { plainStored, type Elements } from './values/elements';

export class Dataset extends ObjectWithAttributes<DatasetDescription> {
  readonly kind = 'dataset';
  private checked: Promise<OtherFiles> | undefined;

  get type(): DataType {
    return this.description.type;
  }

  get shape(): Shape {
    return this.description.shape;
  }

  get storage(): Storage {
    return this.description.storage;
  }

  /** What may make the values mislead, such as a missing source of a virtual dataset. */
  async warnings(): Promise<string[]> {
    return (await this.otherFiles()).warnings;
  }

  /**
   * Take offsets from the type of the result, not from `this.type`: a read that falls back to
   * h5wasm has the same fields, but may lay them out differently.
   */
  async read(selection: Selection): Promise<Elements> {
    if (!this.shape || selection.count.includes(0))
      return { ...plainStored(Buffer.alloc(0)), type: this.type };

    const { refusal } = await this.otherFiles();
    if (refusal) throw refusal.at(this.path);

    try {
      return await (await this.decoder()).read(this.place.path, selection);
    } catch (error) {
      throw this.explain(Fault.from(error)).at(this.path);
    }
  }

  /** A span of the first dimension, and all of the others. */
  readRows(rows: Span): Promise<Elements> {
    const inner = this.shape?.slice(1) ?? [];
    return this.read({ start: [rows.start, ...inner.map(() => 0)], count: [rows.count, ...inner] });
  }

  readAll(): Promise<Elements> {
    const count = this.shape ?? [];
    return this.read({ start: count.map(() => 0), count });
  }

  private otherFiles(): Promise<OtherFiles> {
    return (this.checked ??= checkOtherFiles(this));
  }

  private decoder(): Promise<Source> {
    const { filters } = this.storage;
    const needsWasm = filters.some((filter) => !filter.available) && filters.every(wasmHasFilter);
    return needsWasm ? this.content.sourceOf(this.place.file, 'wasm') : this.source();
  }

  /** An optional filter may have been skipped for every chunk, so its lack counts only on failure. */
  private explain(fault: Fault): Fault {
    const missing = this.storage.filters.find(
      (filter) => !filter.available && !wasmHasFilter(filter),
    );
    const details = fault.details ?? fault.message;
    if (missing) {
      return new Fault(`the values need the filter ${filterName(missing)}, which H5Desk lacks`, {
        details,
      });
    }
    return new Fault(`the values cannot be read: ${fault.message}`, fault.toData());
  }
}
