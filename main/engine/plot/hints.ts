/** What a file says of how to plot an object: its signal, its axes and their names. */
import { Fault } from '../../../protocol/fault';
import { baseName, parentPath } from '../../../protocol/path';
import { tableHints, type PlotAxis, type PlotHints } from '../../../protocol/plot';
import type { Plane, View } from '../../../protocol/view';
import { elementCount, isComplex } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import type { Group, Hdf5Object } from '../hdf5/object';
import { attachedScales } from '../tables/dimension-scales';
import { isNetcdfFile, isOnlyDimension } from '../tables/netcdf/variable';
import { layoutOf, tableOf } from '../tables/open-table';
import { doublesOf } from './doubles';
import { dataIn, defaultData, type NexusData } from './nexus';
import { isPicture, pictureHints } from './picture';

const MOST_VARIABLES = 500;
const LONGEST_AXIS = 2 ** 20;

/** Of a netCDF group: the largest that is no coordinate, and among equals, one that is no flag. */
async function mainVariable(group: Group): Promise<Dataset | undefined> {
  if (group.description.members > MOST_VARIABLES || !(await isNetcdfFile(group))) return undefined;

  let [main, most]: [Dataset | undefined, number] = [undefined, 1];
  for (const name of await group.memberNames('creation')) {
    const member = await group.member(name).catch(() => undefined);
    if (
      member?.kind !== 'dataset' ||
      !['integer', 'float'].includes(member.type.class) ||
      /_(bnds|bounds)$/.test(name)
    )
      continue;

    const marks = await member.attributeNames();
    const size =
      elementCount(member.shape) - (marks.some((mark) => mark.startsWith('flag_')) ? 0.5 : 0);
    if (size > most && !marks.includes('CLASS')) [main, most] = [member, size];
  }
  return main;
}

async function signalOf(group: Group): Promise<Partial<NexusData>> {
  return (await defaultData(group)) ?? { dataset: await mainVariable(group) };
}

export function opensAsPlot(object: Hdf5Object, isTable: boolean): Promise<boolean> {
  if (object.content.options.many) return Promise.resolve(false);
  if (object.kind === 'dataset') return isPicture(object).catch(() => false);
  if (object.kind !== 'group' || isTable) return Promise.resolve(false);
  return signalOf(object).then(
    ({ dataset }) => dataset !== undefined,
    () => false,
  );
}

async function labelOf(object: Hdf5Object, withUnit = true): Promise<string> {
  const name = (await object.textAttribute('long_name')) || baseName(object.path);
  const unit =
    withUnit && ((await object.textAttribute('units')) ?? (await object.textAttribute('unit')));
  const isSaid = [`(${unit})`, `[${unit}]`].some((text) => name.includes(text));
  return unit && !/^(1|none|no unit)$/i.test(unit) && !isSaid ? `${name} (${unit})` : name;
}

/** Times of a calendar that is not ours are plotted as the stored numbers. */
async function axisOf(scale: Dataset, size: number): Promise<PlotAxis | undefined> {
  for (const mode of (await isOnlyDimension(scale)) ? [] : (['auto', 'raw'] as const)) {
    const table = await tableOf(scale, { mode });
    const [{ rowCount, columnCount }, { type }] = [table.description, table.column(0)];
    if (columnCount !== 1 || rowCount < size || !['integer', 'float', 'time'].includes(type.kind))
      continue;

    const [vector] =
      rowCount > LONGEST_AXIS ? [] : await table.read({ start: 0, count: rowCount }, [0]);
    const [isTime, source] = [
      type.kind === 'time',
      { view: { path: scale.path, mode }, column: 0 },
    ];
    return {
      label: await labelOf(scale, !isTime),
      values: vector && doublesOf(vector, type),
      isTime,
      source,
    };
  }
  return undefined;
}

async function scalesOf(dataset: Dataset): Promise<(Dataset | undefined)[]> {
  const scales = [];
  for (const [path] of await attachedScales(dataset)) {
    const scale =
      path === undefined ? undefined : await dataset.content.object(path).catch(() => undefined);
    scales.push(scale?.kind === 'dataset' ? scale : undefined);
  }
  return scales;
}

/** The last two axes that are longer than 1. */
function planeOf(shape: number[], isSpectrum: boolean, channelAxis?: number): Plane {
  const free = [...shape.keys()].filter((axis) => axis !== channelAxis);
  const long = free.filter((axis) => (shape[axis] ?? 0) > 1);
  const [last = shape.length - 1, before] = (channelAxis === undefined ? long : free).toReversed();
  const at = shape.map(() => 0);
  return before === undefined || isSpectrum
    ? { rowAxis: last, columnAxis: null, at }
    : { rowAxis: before, columnAxis: last, at };
}

async function arrayHints(
  dataset: Dataset,
  nexus: Partial<NexusData>,
  mode: View['mode'],
): Promise<PlotHints> {
  const table = await tableOf(dataset, { mode });
  const { axes: named, rowCount, plane: usual } = table.description;
  const shape = named?.map(({ size }) => size) ?? [rowCount];
  const scales =
    String(shape) === String(dataset.shape) ? (nexus.axes ?? (await scalesOf(dataset))) : [];

  const axes: PlotAxis[] = [];
  for (const [at, size] of shape.entries()) {
    const scale = scales[at];
    const axis = scale && (await axisOf(scale, size).catch(() => undefined));
    axes.push(
      axis ?? {
        label: named?.[at]?.name ?? (scale ? baseName(scale.path) : named ? `axis ${at}` : 'row'),
      },
    );
  }

  const picture = (await isPicture(dataset)) ? await pictureHints(dataset) : undefined;
  const isSpectrum =
    (await dataset.textAttribute('interpretation')) === 'spectrum' || usual?.columnAxis === null;
  const plane = named && planeOf(shape, isSpectrum, picture?.channelAxis);
  const auxiliary = [];
  for (const { dataset: other, errors } of nexus.auxiliary ?? [])
    auxiliary.push({ path: other.path, label: await labelOf(other), errors: errors?.path });

  return {
    path: dataset.path,
    title: (nexus.group && (await titleOf(nexus.group))) ?? dataset.path,
    label: await labelOf(dataset, table.column(0).type.kind !== 'time'),
    ...{ plane, axes, auxiliary, ...picture },
    errors: nexus.errors?.path,
    isPicture: picture !== undefined,
    isComplex: isComplex(dataset.type),
  };
}

async function titleOf(group: Group): Promise<string | undefined> {
  const title = await group.optionalMember('title').catch(() => undefined);
  if (title?.kind !== 'dataset' || title.type.class !== 'string' || elementCount(title.shape) !== 1)
    return undefined;
  const [text] = (await (await tableOf(title)).read({ start: 0, count: 1 }, [0]))[0]?.values ?? [];
  return typeof text === 'string' && text ? text : undefined;
}

/** A dataset in a group of NeXus data has its axes, if it is the signal or like it. */
async function surroundingsOf(dataset: Dataset): Promise<Partial<NexusData>> {
  const group = await dataset.content.object(parentPath(dataset.path));
  const data = group.kind === 'group' ? await dataIn(group) : undefined;
  if (data?.dataset.path === dataset.path) return data;
  return data &&
    String(data.dataset.shape) === String(dataset.shape) &&
    !data.axes.some((axis) => axis?.path === dataset.path)
    ? { axes: data.axes }
    : {};
}

export async function plotHints(object: Hdf5Object, mode: View['mode']): Promise<PlotHints> {
  if (object.content.options.many) return tableHints(object.path);
  if (object.kind === 'dataset') return arrayHints(object, await surroundingsOf(object), mode);

  const { path } = object;
  if (mode === 'columns' || (await layoutOf(object))) return tableHints(path);

  const nexus = object.kind === 'group' ? await signalOf(object) : {};
  if (!nexus.dataset) throw new Fault(`${path} has nothing to plot`);
  return arrayHints(nexus.dataset, nexus, 'auto');
}
