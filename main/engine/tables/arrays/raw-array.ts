import { Fault } from '../../../../protocol/fault';
import type { Span } from '../../../../protocol/view';
import type { DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Selection } from '../../hdf5/source';
import { countOf, type Elements } from '../../hdf5/values/elements';
import type { Strand } from '../../hdf5/values/vector';
import { leavesOf, wholeLeaf, type Leaf } from '../leaves';
import type { StoredCell } from '../table';

/** Stored elements that are not decoded yet: a dataset, or one part of each of its elements. */
export interface RawArray {
  dataset: Dataset;
  type: DataType;
  /** From the start of the dataset's element. */
  offset: number;
  shape: number[];
  read(selection: Selection): Promise<[Elements, Strand]>;
  cell(index: number[]): StoredCell;
}

function strandOf(elements: Elements, { type, offset }: Leaf): [Elements, Strand] {
  return [elements, { type, offset, stride: elements.type.size, count: countOf(elements) }];
}

export function rawDataset(dataset: Dataset): RawArray {
  return {
    dataset,
    type: dataset.type,
    offset: 0,
    shape: dataset.shape ?? [0],
    async read(selection) {
      const elements = await dataset.read(selection);
      return strandOf(elements, wholeLeaf(elements.type));
    },
    cell: (index) => ({ dataset, index }),
  };
}

/** The parts of a list of compounds as arrays, which share each read of the dataset. */
export class RecordParts {
  private last: { key: string; elements: Promise<Elements> } | undefined;

  constructor(readonly dataset: Dataset) {
    if (dataset.shape?.length !== 1 || dataset.type.class !== 'compound') {
      throw new Fault(`${dataset.path} is not a list of records`);
    }
  }

  /** By its position among the leaves. */
  leaf(position: number): RawArray {
    return this.part((type) => leavesOf(type)[position], `column ${position}`);
  }

  /** A whole field, or one item of it. A field that is no array is its own item 0. */
  field(name: string, item?: number): RawArray {
    return this.part(
      (record) => {
        const fields = record.class === 'compound' ? record.fields : [];
        const field = fields.find((other) => other.name === name);
        if (!field) return undefined;

        const { type, offset } = field;
        const whole = { ...wholeLeaf(type), name, offset };
        if (item === undefined || type.class !== 'array') return item ? undefined : whole;

        const { base } = type;
        const part = { name: `${name}[${item}]`, type: base, offset: offset + item * base.size };
        return (item + 1) * base.size <= type.size ? { ...whole, ...part } : undefined;
      },
      `field ${JSON.stringify(name)}${item ? ` with ${item + 1} items` : ''}`,
    );
  }

  /** A read may lay the fields out otherwise than the dataset does, so the part is found anew. */
  private part(find: (record: DataType) => Leaf | undefined, what: string): RawArray {
    const { dataset } = this;
    const partOf = (record: DataType): Leaf => {
      const leaf = find(record);
      if (!leaf) throw new Fault(`${dataset.path} has no ${what}`);
      return leaf;
    };

    const { name, type, offset } = partOf(dataset.type);
    return {
      dataset,
      type,
      offset,
      shape: dataset.shape ?? [0],
      read: async ({ start: [start = 0], count: [count = 0] }) => {
        const elements = await this.read({ start, count });
        return strandOf(elements, partOf(elements.type));
      },
      cell: (index) => ({ dataset, index, leaf: name }),
    };
  }

  private read(rows: Span): Promise<Elements> {
    const key = [rows.start, rows.count, this.dataset.content.version].join();
    if (this.last?.key !== key) this.last = { key, elements: this.dataset.readRows(rows) };
    return this.last.elements;
  }
}
