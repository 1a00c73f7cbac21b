/** The rows of a VLArray that are not lists: bytes, text, or a pickle. */
import type { Value } from '../../../../protocol/value';
import { TEXT } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { countOf, partAt, type Elements } from '../../hdf5/values/elements';
import { encodeAll } from '../../hdf5/values/encode';
import { decodeText } from '../../hdf5/values/text';
import { numeral, refusing, storedArray, type LogicalArray } from '../arrays/logical-array';
import { Presenter, unshown } from '../pickle/presenter';
import { decodeUtf32 } from '../pickle/strings';
import { unpickle } from '../pickle/unpickle';

/** The bytes of each sequence. */
export function rowBytes(elements: Elements): Buffer[] {
  return Array.from(
    { length: countOf(elements) },
    (_, row) => partAt(elements, elements.bytes, row * elements.type.size) ?? Buffer.alloc(0),
  );
}

function texts(dataset: Dataset, isWide: boolean): LogicalArray {
  const stored = storedArray(dataset);
  return {
    ...stored,
    element: { type: { kind: 'text' }, label: 'text' },

    async read(selection) {
      const elements = await dataset.read(selection);
      const unit = elements.type.class === 'sequence' ? elements.type.base : undefined;
      const order = unit?.class === 'integer' ? unit.order : 'little';
      return {
        values: rowBytes(elements).map((row) =>
          isWide ? decodeUtf32(row, order) : decodeText(row),
        ),
      };
    },

    async planWrite(index, value) {
      const utf8 = encodeAll(TEXT, [], value).heap;
      const units = isWide
        ? [...utf8.toString()].map((point) => point.codePointAt(0) ?? 0)
        : [...utf8];
      return stored.planWrite(index, units.map(numeral));
    },
  };
}

function objects(dataset: Dataset): LogicalArray {
  return {
    ...storedArray(dataset),
    element: { type: { kind: 'mixed' }, label: 'object' },

    async read(selection) {
      const elements = await dataset.read(selection);
      const presenter = new Presenter(elements.heap.length);

      const values: Value[] = [];
      for (const row of rowBytes(elements)) {
        if (row.length === 0) values.push(null);
        else values.push(await unpickle(row).then(({ root }) => presenter.cell(root), unshown));
      }
      return { values };
    },
    planWrite: refusing('a pickled Python object cannot be edited'),
  };
}

/** PyTables 1 named them in `FLAVOR`. */
export async function pseudoAtoms(dataset: Dataset): Promise<LogicalArray | undefined> {
  if (dataset.type.class !== 'sequence') return undefined;

  const name =
    (await dataset.textAttribute('PSEUDOATOM')) ?? (await dataset.textAttribute('FLAVOR'));
  switch (name?.toLowerCase()) {
    case 'vlstring':
      return texts(dataset, false);
    case 'vlunicode':
      return texts(dataset, true);
    case 'object':
      return objects(dataset);
    default:
      return undefined;
  }
}
