import { briefJson } from '../../../protocol/json';
import type { ObjectDescription } from '../../../protocol/object';
import { bytesText, grouped, shapeText } from '../../../protocol/quantities';
import { elementCount, type DataType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { filterLabel } from '../hdf5/filters';
import type { DatasetDetails } from '../hdf5/source';
import { typeCode } from '../hdf5/type-name';
import { decodeAll } from '../hdf5/values/decode';
import { attachedScales } from '../tables/dimension-scales';
import { columnOf, type Index } from '../tables/pytables/indexes';
import type { Table } from '../tables/table';

export type Fact = ObjectDescription['facts'][number];

/** Past this many datasets, a table's size on disk is not worth the wait. */
const DATASETS_TO_MEASURE = 500;
const SOURCES_TO_LIST = 20;

export function typeFacts(type: DataType): Fact[] {
  const facts = [{ name: 'Type', text: typeCode(type) }];

  if (type.class === 'integer' && type.precision !== 8 * type.size) {
    facts.push({ name: 'Precision', text: `${type.precision} bits, from bit ${type.offset}` });
  }
  if (type.class === 'string') {
    const padding = { terminated: 'null-terminated', null: 'null-padded', space: 'space-padded' };
    facts.push({
      name: 'Text',
      text: `${type.utf8 ? 'UTF-8' : 'ASCII'}, ${padding[type.padding]}`,
    });
  }
  if (type.class === 'opaque' && type.tag) facts.push({ name: 'Tag', text: type.tag });
  return facts;
}

async function detailsOf(dataset: Dataset): Promise<DatasetDetails> {
  return (await dataset.source()).datasetDetails(dataset.place.path).catch(() => ({}));
}

function sizeFacts(datasets: Dataset[], details: DatasetDetails[]): Fact[] {
  const logical = datasets.reduce(
    (sum, { shape, type }) => sum + elementCount(shape) * type.size,
    0,
  );
  const facts = [{ name: 'Size', text: bytesText(logical) }];

  const sizes = details.flatMap(({ storedSize }) => storedSize ?? []);
  if (sizes.length < datasets.length) return facts;

  const bytes = sizes.reduce((sum, size) => sum + size.bytes, 0);
  const isFiltered = datasets.some(({ storage }) => storage.filters.length > 0);
  const ratio = isFiltered && bytes > 0 ? `, ${(logical / bytes).toFixed(1)}×` : '';
  const complete = sizes.every((size) => size.complete);
  return [
    ...facts,
    { name: 'On disk', text: complete ? bytesText(bytes) + ratio : `over ${bytesText(bytes)}` },
  ];
}

function filterFacts(datasets: Dataset[]): Fact[] {
  const labels = new Set(datasets.flatMap(({ storage }) => storage.filters.map(filterLabel)));
  return [{ name: 'Filters', text: [...labels].join(', ') || 'none' }];
}

export async function datasetFacts(dataset: Dataset): Promise<Fact[]> {
  const { shape, storage } = dataset;
  const { maxShape } = dataset.description;
  const details = await detailsOf(dataset);
  const { namedType, fillValue } = details;

  const facts = typeFacts(dataset.type);
  if (namedType) facts.push({ name: 'Named type', text: namedType, path: namedType });
  facts.push({ name: 'Shape', text: shapeText(shape) });
  if (maxShape.some((side, axis) => side !== shape?.[axis])) {
    const sides = maxShape.map((side) => (side === null ? 'unlimited' : grouped(side)));
    facts.push({ name: 'Maximum', text: sides.join(' × ') });
  }

  facts.push({
    name: 'Chunks',
    text: storage.chunks ? shapeText(storage.chunks) : `none (${storage.layout})`,
  });
  facts.push(...filterFacts([dataset]), ...sizeFacts([dataset], [details]));
  if (fillValue) facts.push({ name: 'Fill value', text: briefJson(decodeAll(fillValue, [])) });

  for (const [axis, scales] of (await attachedScales(dataset)).entries()) {
    facts.push(...scales.map((path) => ({ name: `Scale ${axis}`, text: path, path })));
  }
  for (const { file } of storage.externalFiles.slice(0, SOURCES_TO_LIST)) {
    facts.push({ name: 'Stored in', text: file });
  }
  for (const { file, path } of storage.virtualSources.slice(0, SOURCES_TO_LIST)) {
    facts.push(
      file === '.'
        ? { name: 'Source', text: path, path }
        : { name: 'Source', text: `${file}::${path}` },
    );
  }
  return facts;
}

export function indexFact(index: Index): Fact {
  return {
    name: 'Index',
    text: `${columnOf(index)}: ${index.kind}${index.isDirty ? ', out of date' : ''}`,
  };
}

/** For a table that is a group. */
export async function tableFacts({ description, datasets }: Table): Promise<Fact[]> {
  const details: DatasetDetails[] = [];
  if (datasets.length <= DATASETS_TO_MEASURE) {
    for (const dataset of datasets) details.push(await detailsOf(dataset));
  }

  return [
    { name: 'Rows', text: grouped(description.rowCount) },
    { name: 'Columns', text: grouped(description.columnCount - description.indexColumns) },
    ...(datasets.length > 0 ? [...filterFacts(datasets), ...sizeFacts(datasets, details)] : []),
  ];
}
