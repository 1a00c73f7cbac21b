/** Tries compressions on a sample of the file's own chunks. */

import { totalOf, type CodecTrial, type DiskUsage } from '../../../protocol/repack';
import type { NewDataset } from '../hdf5/change';
import { elementCount, hasSlots } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { FILTER_IDS } from '../hdf5/filters';
import { Grid } from '../hdf5/grid';
import type { Selection } from '../hdf5/source';
import { tryFilters } from '../hdf5/try-filters';
import type { Job } from '../jobs/job';
import { unflatten } from '../tables/leaves';
import { liesElsewhere } from './plan-dataset';
import { automaticChunks, chosenFilters, fitted, storageFor } from './storage';

const SAMPLES = 24;
const LARGEST_SAMPLE = 512 * 1024;
/** Its multiples spread evenly, and fall in with no period of the data. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const EVERYONE = 'All programs';
const PYTABLES = 'pandas and PyTables; others need a plugin';
const CODECS: Record<string, string> = {
  none: EVERYONE,
  'gzip 1': EVERYONE,
  'gzip 5': EVERYONE,
  'blosc:lz4 5': PYTABLES,
  'blosc:zstd 5': PYTABLES,
  'blosc2:zstd 5': PYTABLES,
  'bzip2 9': PYTABLES,
  lzf: 'h5py; others need a plugin',
  'zstd 3': 'All need a plugin',
};

interface Sample {
  dataset: Dataset;
  bytes: Buffer;
  /** How many bytes of values it stands for. */
  weight: number;
}

/** Whether a choice of compression reaches its values. */
function isCompressible(dataset: Dataset): boolean {
  const {
    type,
    shape,
    storage,
    description: { maxShape },
  } = dataset;
  if (
    !shape ||
    hasSlots(type) ||
    liesElsewhere(dataset) ||
    storage.filters.some(({ available }) => !available)
  )
    return false;
  return (
    storageFor(dataset, { type, shape, maxShape, axis: 0 }, { compression: 'gzip' }) !== undefined
  );
}

function chunkAt(grid: Grid, share: number): Selection {
  const { type, storage } = grid.dataset;
  const shape = grid.dataset.shape ?? [];
  const chunks = storage.chunks ?? automaticChunks({ type, shape, axis: 0 });
  const cells = shape.map((side, axis) => Math.ceil(side / (chunks[axis] ?? 1)));

  const corner = unflatten(Math.floor(share * elementCount(cells)), cells).map(
    (at, axis) => at * (chunks[axis] ?? 1),
  );
  const start = grid.writtenCorner(share) ?? corner;
  return {
    start,
    count: start.map((at, axis) => Math.min(chunks[axis] ?? 1, (shape[axis] ?? 0) - at)),
  };
}

/** Each stands for an equal part of all the values that are written. */
export async function sampleOf(datasets: Dataset[], job: Job): Promise<Sample[]> {
  const sizes: number[] = [];
  for (const dataset of datasets) {
    const { shape, type } = dataset;
    sizes.push(
      isCompressible(dataset)
        ? (await Grid.of(dataset)).density * elementCount(shape) * type.size
        : 0,
    );
    await job.pause();
  }
  const weight = sizes.reduce((sum, size) => sum + size, 0) / SAMPLES;

  const samples: Sample[] = [];
  let before = 0;
  for (const [at, dataset] of datasets.entries()) {
    const size = sizes[at] ?? 0;
    const next = (): number =>
      (samples.length + (((samples.length + 1) * GOLDEN) % 1)) * weight - before;
    let grid: Grid | undefined;
    while (samples.length < SAMPLES && next() < size) {
      grid ??= await Grid.of(dataset);
      const { bytes } = await grid.read(chunkAt(grid, next() / size));
      const most = Math.ceil(LARGEST_SAMPLE / dataset.type.size) * dataset.type.size;
      samples.push({ dataset, bytes: Buffer.from(bytes.subarray(0, most)), weight });
      await job.pause();
    }
    before += size;
  }
  return samples;
}

/** What the filters would make of all that the samples stand for. One runs at a time, for the clock's sake. */
export async function tryOn(
  samples: Sample[],
  filters: NewDataset['filters'],
  job: Job,
): Promise<Omit<CodecTrial, 'compression' | 'readers'>> {
  let [size, whole, writing, reading] = [0, 0, 0, 0];
  for (const {
    dataset: { type },
    bytes,
    weight,
  } of samples) {
    // HDF5 itself tells the shuffle the size of an element.
    const own = fitted(filters, type, [bytes.length / type.size]).map((filter) =>
      filter.id === FILTER_IDS.shuffle ? { ...filter, parameters: [type.size] } : filter,
    );
    const trial = await tryFilters(own, bytes);
    const times = weight / bytes.length;
    size += times * trial.size;
    writing += times * trial.writeSeconds;
    reading += times * trial.readSeconds;
    whole += weight;
    await job.pause();
  }

  const speed = (seconds: number): number | null =>
    filters.length > 0 && seconds > 0 ? whole / seconds : null;
  return { size, writeSpeed: speed(writing), readSpeed: speed(reading) };
}

/** `stored` is what each dataset's values take now. */
export async function tryCodecs(
  usage: DiskUsage,
  stored: Map<Dataset, number>,
  job: Job,
): Promise<CodecTrial[]> {
  const datasets = [...stored.keys()].filter(isCompressible);
  const samples = await sampleOf(datasets, job);
  const kept = Math.max(totalOf(usage.root), usage.fileSize - usage.reclaimable);
  const rest = datasets.reduce((left, dataset) => left - (stored.get(dataset) ?? 0), kept);

  const trials: CodecTrial[] = [
    { compression: null, size: kept, writeSpeed: null, readSpeed: null, readers: 'As now' },
  ];
  for (const [compression, readers] of Object.entries(CODECS)) {
    const trial = await tryOn(samples, chosenFilters({ compression }) ?? [], job);
    trials.push({ ...trial, size: Math.round(rest + trial.size), compression, readers });
  }
  return trials;
}
