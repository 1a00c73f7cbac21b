import { Fault } from '../../../../protocol/fault';
import type { Order } from '../../../../protocol/requests';
import { elementCount } from '../data-type';
import { wasmHasFilter } from '../filters';
import { sortedNaturally } from '../names';
import type {
  DatasetDescription,
  DatasetDetails,
  Description,
  Header,
  Link,
  Selection,
  Source,
  StoredAttribute,
} from '../source';
import type { Elements } from '../values/elements';
import { wasm, wasmModule, type WasmModule } from './module';
import { readType, storedType } from './wasm-type';
import { readElements } from './wasm-values';

/** By the numbers of `H5G_obj_t`. */
const KINDS = ['group', 'dataset', 'datatype'] as const;
const N_BIT = 5;

export async function openWasmSource(file: string, inUse: boolean): Promise<Source> {
  const module = await wasmModule();
  const mode = inUse ? module.H5F_ACC_SWMR_READ : module.H5F_ACC_RDONLY;
  return new WasmSource(
    module,
    wasm(() => module.open(file, mode, false, -1, -1)),
  );
}

/** Reads through h5wasm, where a crash in HDF5 is only an exception. */
class WasmSource implements Source {
  constructor(
    private readonly module: WasmModule,
    private readonly id: bigint,
  ) {}

  memberNames(path: string, order: Order): Promise<string[]> {
    return this.call(() => {
      // h5wasm gives creation order where it is recorded, and byte order otherwise.
      const names = this.module.get_names(this.id, path, false);
      const recorded = names.some((name, at) => at > 0 && name < (names[at - 1] ?? ''));
      return order === 'creation' && recorded ? names : sortedNaturally(names);
    });
  }

  link(path: string): Promise<Link | undefined> {
    return this.call(() => {
      const { module, id } = this;
      let target: string | null;
      try {
        target = module.get_symbolic_link(id, path);
      } catch (error) {
        if (/doesn't exist|not found/.test(Fault.from(error).message)) return undefined;
        throw error;
      }
      if (target !== null) return { kind: 'soft', target };

      const { filename, obj_path } = module.get_external_link(id, path);
      return filename ? { kind: 'external', file: filename, target: obj_path } : { kind: 'hard' };
    });
  }

  header(path: string): Promise<Header> {
    return this.call(() => {
      const { module, id } = this;
      const kind = KINDS[module.get_type(id, path)];
      if (!kind) throw new Fault(`${path} is of a kind that safe mode cannot read`);

      // An object reference is the object's address.
      const address = Buffer.from(module.create_object_reference(id, path)).readUIntLE(0, 6);
      return { kind, address, attributeCount: module.get_attribute_names(id, path).length };
    });
  }

  async describe(path: string): Promise<Description> {
    const header = await this.header(path);
    const { module, id } = this;

    return this.call(() => {
      switch (header.kind) {
        case 'group':
          return { ...header, kind: 'group', members: module.get_names(id, path, false).length };
        case 'datatype':
          return {
            ...header,
            kind: 'datatype',
            type: storedType(module.get_datatype_metadata(id, path)),
          };
        case 'dataset':
          return this.describeDataset(path, header);
      }
    });
  }

  datasetDetails(): Promise<DatasetDetails> {
    return Promise.resolve({});
  }

  attributeNames(path: string): Promise<string[]> {
    return this.call(() => this.module.get_attribute_names(this.id, path).sort());
  }

  async readAttribute(path: string, name: string): Promise<StoredAttribute | undefined> {
    if (!(await this.attributeNames(path)).includes(name)) return undefined;
    const { module, id } = this;

    return this.call(() => {
      const metadata = module.get_attribute_metadata(id, path, name);
      const elements = readElements(module, id, {
        type: readType(metadata),
        count: elementCount(metadata.shape),
        fill: (address) => module.get_attribute_data(id, path, name, address),
        reclaim: (address) => module.reclaim_vlen_memory(id, path, name, address),
      });
      return { shape: metadata.shape, elements };
    });
  }

  read(path: string, { start, count, step }: Selection): Promise<Elements> {
    const { module, id } = this;
    const wide = (list: number[]): bigint[] | null => (list.length > 0 ? list.map(BigInt) : null);
    const steps = step ?? count.map(() => 1);

    return this.call(() => {
      // The filter exists for numbers of reduced precision, which h5wasm does not report.
      if (module.get_dataset_filters(id, path).some((filter) => filter.id === N_BIT)) {
        throw new Fault('n-bit numbers cannot be read in safe mode');
      }

      const total = elementCount(count);
      return readElements(module, id, {
        type: readType(module.get_dataset_metadata(id, path)),
        count: total,
        fill: (address) =>
          module.get_dataset_data(id, path, wide(count), wide(start), wide(steps), address),
        reclaim: (address) =>
          module.reclaim_vlen_memory_count(id, path, '', address, [BigInt(total)]),
      });
    });
  }

  close(): void {
    wasm(() => this.module.close_file(this.id));
  }

  private describeDataset(path: string, header: Header): DatasetDescription {
    const metadata = this.module.get_dataset_metadata(this.id, path);
    const { shape, chunks, virtual_sources: sources } = metadata;
    const filters = this.module.get_dataset_filters(this.id, path).map((filter) => ({
      id: filter.id,
      name: filter.name,
      parameters: filter.cd_values,
      available: wasmHasFilter(filter),
    }));

    return {
      ...header,
      kind: 'dataset',
      type: storedType(metadata),
      shape,
      maxShape: (metadata.maxshape ?? []).map((side) => (side >= 2 ** 64 ? null : side)),
      storage: {
        layout: sources ? 'virtual' : chunks ? 'chunked' : 'contiguous',
        chunks,
        filters,
        externalFiles: [],
        virtualSources: (sources ?? []).map((source) => ({
          file: source.file_name,
          path: source.dset_name,
        })),
      },
    };
  }

  private call<T>(work: () => T): Promise<T> {
    return new Promise((resolve) => resolve(wasm(work)));
  }
}
