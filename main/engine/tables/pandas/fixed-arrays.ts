/** The arrays and indexes that the fixed format is made of. */
import type { ColumnType } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { Dataset } from '../../hdf5/dataset';
import type { Group } from '../../hdf5/object';
import { transposed } from '../arrays/axes';
import { coded, expanded } from '../arrays/coded';
import {
  lengthOf,
  readSpan,
  shownValues,
  uniform,
  type LogicalArray,
} from '../arrays/logical-array';
import { rawDataset } from '../arrays/raw-array';
import { plainValue, pythonAttribute, pythonText } from '../pytables/attributes';
import { labelText, type Level } from './labels';
import { pickledObjects } from './objects';
import { pandasValues, type Meaning } from './values';

const MAX_LEVELS = 1000;
const MAX_COLUMNS = 1_000_000;

function emptyType(dtype: string): ColumnType {
  const [, sign, bits] = /^(u?)int(\d+)$/.exec(dtype === 'integer' ? 'int64' : dtype) ?? [];
  if (bits) return { kind: 'integer', bits: Number(bits), signed: !sign };
  return { kind: dtype.startsWith('float') ? 'float' : dtype === 'bool' ? 'boolean' : 'mixed' };
}

async function storedValues(
  dataset: Dataset,
  meaning: Meaning,
  knownShape: number[] | undefined,
): Promise<LogicalArray> {
  const { dtype = 'object' } = meaning;

  // An array without elements is stored as one dummy element, with its true shape beside it.
  const emptyShape = plainValue(await pythonAttribute(dataset, 'shape'));
  if (Array.isArray(emptyShape)) {
    return uniform(emptyShape.map(Number), { type: emptyType(dtype), label: dtype });
  }

  if (dataset.type.class !== 'sequence') return pandasValues(rawDataset(dataset), meaning);
  return pickledObjects(dataset, dtype.startsWith('str'), knownShape);
}

async function readArray(
  dataset: Dataset,
  meaning: Meaning,
  shape?: number[],
): Promise<LogicalArray> {
  const isTransposed = Boolean(await pythonAttribute(dataset, 'transposed'));
  const zone = await pythonAttribute(dataset, 'tz');
  const stored = await storedValues(
    dataset,
    { ...meaning, zone },
    isTransposed ? shape?.toReversed() : shape,
  );
  return isTransposed ? transposed(stored) : stored;
}

/** Values or codes. `shape` is what the indexes say that it must be. */
export async function fixedArray(
  group: Group,
  key: string,
  shape?: number[],
): Promise<LogicalArray> {
  const dataset = await group.dataset(key);
  const dtype = await pythonText(dataset, 'value_type');
  return readArray(dataset, { dtype, encoding: undefined, nanRep: undefined }, shape);
}

export async function fixedLevel(group: Group, key: string): Promise<Level> {
  const dataset = await group.dataset(key);
  const name = plainValue(await pythonAttribute(dataset, 'name'));
  const dtype = await pythonText(dataset, 'kind');

  if (dtype === 'category') {
    const { values } = await fixedLevel(group, `${key}_categories`);
    const isOrdered = Boolean(plainValue(await pythonAttribute(dataset, 'ordered')));
    return {
      name,
      values: coded(await fixedArray(group, key), values, { missingCode: -1, isOrdered }),
    };
  }

  const meaning = {
    dtype,
    encoding: await pythonText(group, 'encoding'),
    nanRep: ((await pythonText(dataset, 'nan_rep')) ?? 'nan') || undefined,
    frequency: await pythonAttribute(dataset, 'freq'),
  };
  return { name, values: await readArray(dataset, meaning) };
}

export async function countAttribute(group: Group, name: string, most: number): Promise<number> {
  const count = Number(await group.attribute(name));
  if (count >= 0 && count <= most) return count;
  throw new Fault(`its attribute ${name} is missing, or is not a count up to ${most}`);
}

/** The levels of an index, which has one unless it is a MultiIndex. */
export async function fixedIndex(group: Group, key: string): Promise<Level[]> {
  const variety = await pythonText(group, `${key}_variety`);
  if (variety === 'regular') return [await fixedLevel(group, key)];
  if (variety !== 'multi')
    throw new Fault(`its index ${key} is of the unknown variety "${variety}"`);

  const levels: Level[] = [];
  const count = await countAttribute(group, `${key}_nlevels`, MAX_LEVELS);
  for (let level = 0; level < count; level++) {
    const { name, values } = await fixedLevel(group, `${key}_level${level}`);
    levels.push({
      name,
      values: expanded(await fixedArray(group, `${key}_label${level}`), values, -1),
    });
  }
  return levels;
}

export function indexLength([first]: Level[]): number {
  return first ? lengthOf(first.values) : 0;
}

/** An index as the names of columns. */
export async function fixedLabels(group: Group, key: string): Promise<string[]> {
  const levels = await fixedIndex(group, key);
  const length = indexLength(levels);
  if (length > MAX_COLUMNS) throw new Fault(`it has more than ${MAX_COLUMNS} columns`);

  const parts: string[][] = [];
  for (const { values } of levels) {
    const isInteger = values.element.type.kind === 'integer';
    const labels = shownValues(values, await readSpan(values, 0, length));
    parts.push(
      labels.map((label) =>
        labelText(isInteger && typeof label === 'number' ? BigInt(label) : label),
      ),
    );
  }
  return Array.from({ length }, (_, at) => labelText(parts.map((level) => level[at] ?? '')));
}
