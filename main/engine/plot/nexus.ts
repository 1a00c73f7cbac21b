/** The default plot of a NeXus file, by the attributes of groups, or in the older style by those of datasets. */
import { baseName } from '../../../protocol/path';
import type { Value } from '../../../protocol/value';
import type { Dataset } from '../hdf5/dataset';
import type { Group, Hdf5Object } from '../hdf5/object';

const MOST_MEMBERS = 500;
const MOST_ENTRIES = 20;
const DEEPEST_DEFAULT = 8;

export interface Signal {
  dataset: Dataset;
  errors: Dataset | undefined;
}

export interface NexusData extends Signal {
  group: Group;
  auxiliary: Signal[];
  /** By dimension of the signal. */
  axes: (Dataset | undefined)[];
}

function listIn(value: Value | undefined): Value[] {
  return value === undefined || value === null ? [] : Array.isArray(value) ? value : [value];
}

/** Names stand in a list, or in one text with colons or commas between them. */
async function namesIn(object: Hdf5Object, attribute: string): Promise<string[]> {
  const texts = listIn(await object.attribute(attribute)).filter(
    (item) => typeof item === 'string',
  );
  return (texts.length === 1 ? (texts[0] ?? '').replace(/^\[|\]$/g, '').split(/[:,]/) : texts).map(
    (name) => name.trim(),
  );
}

async function numberIn(object: Hdf5Object, attribute: string): Promise<number> {
  return Number(listIn(await object.attribute(attribute))[0] ?? NaN);
}

async function memberOf(group: Group, name: string | undefined): Promise<Hdf5Object | undefined> {
  return name && name !== '.' ? group.member(name).catch(() => undefined) : undefined;
}

async function datasetIn(group: Group, name: string | undefined): Promise<Dataset | undefined> {
  const member = await memberOf(group, name);
  return member?.kind === 'dataset' && member.shape?.length ? member : undefined;
}

async function datasetsIn(group: Group): Promise<Dataset[]> {
  const datasets: Dataset[] = [];
  for (const name of group.description.members > MOST_MEMBERS ? [] : await group.memberNames()) {
    const dataset = await datasetIn(group, name);
    if (dataset) datasets.push(dataset);
  }
  return datasets;
}

async function withErrors(group: Group, dataset: Dataset, ...others: string[]): Promise<Signal> {
  for (const name of [
    `${baseName(dataset.path)}_errors`,
    ...(await namesIn(dataset, 'uncertainties')),
    ...others,
  ]) {
    const errors = await datasetIn(group, name);
    if (errors && String(errors.shape) === String(dataset.shape)) return { dataset, errors };
  }
  return { dataset, errors: undefined };
}

async function axesOf(
  group: Group,
  signal: Dataset,
  datasets: Dataset[],
): Promise<NexusData['axes']> {
  const shape = signal.shape ?? [];
  const axes: NexusData['axes'] = shape.map(() => undefined);
  const fits = (axis: Dataset, at: number): boolean =>
    axis.shape?.length === 1 && [0, 1].includes((axis.shape[0] ?? 0) - (shape[at] ?? NaN));

  const names =
    [await namesIn(group, 'axes'), await namesIn(signal, 'axes')].find((list) => list.length > 0) ??
    [];
  for (const [position, name] of names.entries()) {
    const axis = await datasetIn(group, name);
    const at =
      axis && [await numberIn(group, `${name}_indices`), position].find((one) => fits(axis, one));
    if (at !== undefined) axes[at] ??= axis;
  }

  // The old `axis` counts from the fastest dimension, though many writers count from the slowest.
  for (const axis of names.length > 0 ? [] : datasets) {
    const number = await numberIn(axis, 'axis');
    const at = [shape.length - number, number - 1].find((one) => fits(axis, one));
    if (at !== undefined && (!axes[at] || (await numberIn(axis, 'primary')) === 1)) axes[at] = axis;
  }
  return axes;
}

export async function dataIn(group: Group): Promise<NexusData | undefined> {
  if ((await group.textAttribute('NX_class')) !== 'NXdata') return undefined;

  const datasets = await datasetsIn(group);
  const ranked: Dataset[] = [];
  for (const dataset of datasets) {
    const rank = await numberIn(dataset, 'signal');
    if (rank >= 1 && rank <= MOST_MEMBERS) ranked[rank - 1] ??= dataset;
  }
  const signal =
    (await datasetIn(group, await group.textAttribute('signal'))) ??
    ranked[0] ??
    (await datasetIn(group, 'data'));
  if (!signal) return undefined;

  const others = ranked.slice(1).filter(Boolean);
  for (const name of await namesIn(group, 'auxiliary_signals'))
    others.push((await datasetIn(group, name)) ?? signal);
  const auxiliary: Signal[] = [];
  for (const other of others)
    if (other !== signal && String(other.shape) === String(signal.shape))
      auxiliary.push(await withErrors(group, other));
  return {
    ...(await withErrors(group, signal, 'errors')),
    group,
    auxiliary,
    axes: await axesOf(group, signal, datasets),
  };
}

/** Follows `default`. Without one, a file has its first entry, and an entry its first data. */
export async function defaultData(group: Group, depth = 0): Promise<NexusData | undefined> {
  const own = await dataIn(group);
  if (own || depth > DEEPEST_DEFAULT) return own;

  const chosen = await memberOf(group, await group.textAttribute('default'));
  const found = chosen?.kind === 'group' ? await defaultData(chosen, depth + 1) : undefined;
  const isRoot = group.path === '/';
  if (
    found ||
    group.description.members > (isRoot ? 20 : 1) * MOST_MEMBERS ||
    !(isRoot || (await group.textAttribute('NX_class')) === 'NXentry')
  )
    return found;

  for (const name of (await group.memberNames()).slice(0, isRoot ? MOST_ENTRIES : undefined)) {
    const member = await memberOf(group, name);
    const data =
      member?.kind === 'group' &&
      (await (isRoot && (await member.textAttribute('NX_class')) === 'NXentry'
        ? defaultData(member, depth + 1)
        : isRoot
          ? undefined
          : dataIn(member)));
    if (data) return data;
  }
  return undefined;
}
