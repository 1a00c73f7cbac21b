import type { Filter } from './source';

interface KnownFilter {
  name: string;
  /** Whether h5wasm or one of its plugins decodes it. */
  wasm?: true;
  /** Whether decoding gives back every bit that was encoded. */
  lossless?: true;
}

/** The filters that new datasets may get. */
export const FILTER_IDS = {
  gzip: 1,
  shuffle: 2,
  fletcher32: 3,
  szip: 4,
  nbit: 5,
  scaleOffset: 6,
  lzo: 305,
  bzip2: 307,
  lzf: 32000,
  blosc: 32001,
  lz4: 32004,
  bitshuffle: 32008,
  zstd: 32015,
  blosc2: 32026,
} as const;

const INTEGER_SCALING = 2;

/** By the ids that the HDF Group has registered. */
const KNOWN: Record<number, KnownFilter> = {
  1: { name: 'gzip', wasm: true, lossless: true },
  2: { name: 'shuffle', wasm: true, lossless: true },
  3: { name: 'fletcher32', wasm: true, lossless: true },
  4: { name: 'szip', wasm: true, lossless: true },
  5: { name: 'n-bit', wasm: true, lossless: true },
  6: { name: 'scale-offset', wasm: true },
  305: { name: 'LZO', lossless: true },
  307: { name: 'bzip2', wasm: true, lossless: true },
  32000: { name: 'LZF', wasm: true, lossless: true },
  32001: { name: 'blosc', wasm: true, lossless: true },
  32004: { name: 'LZ4', wasm: true, lossless: true },
  32008: { name: 'bitshuffle', wasm: true, lossless: true },
  32013: { name: 'ZFP', wasm: true },
  32015: { name: 'zstd', wasm: true, lossless: true },
  32017: { name: 'SZ' },
  32018: { name: 'FCIDECOMP' },
  32019: { name: 'JPEG', wasm: true },
  32022: { name: 'BitGroom', wasm: true },
  32023: { name: 'Granular BitRound', wasm: true },
  32024: { name: 'SZ3' },
  32026: { name: 'blosc2', wasm: true, lossless: true },
  32028: { name: 'SPERR' },
};

export const BLOSC_CODECS = ['blosclz', 'lz4', 'lz4hc', 'snappy', 'zlib', 'zstd'];

export function filterName({ id, name }: Filter): string {
  return `${KNOWN[id]?.name ?? (name.split(';')[0] || 'with no name')} (id ${id})`;
}

/** The filter with its main setting, as `gzip 4` or `blosc:lz4 5`. */
export function filterLabel(filter: Filter): string {
  const name = KNOWN[filter.id]?.name;
  const [first, , , , level, , codec = 0] = filter.parameters;

  if (name === 'blosc' || name === 'blosc2') {
    return `${name}:${BLOSC_CODECS[codec] ?? codec} ${level ?? ''}`.trim();
  }
  if (name === 'gzip' || name === 'zstd' || name === 'bzip2')
    return `${name} ${first ?? ''}`.trim();
  return name ?? filterName(filter);
}

export function wasmHasFilter(filter: Pick<Filter, 'id'>): boolean {
  return KNOWN[filter.id]?.wasm ?? false;
}

/** Scale-offset loses nothing where it packs integers into as many bits as they need. */
export function isLossless({ id, parameters }: Filter): boolean {
  if (id === FILTER_IDS.scaleOffset)
    return parameters[0] === INTEGER_SCALING && parameters[1] === 0;
  return KNOWN[id]?.lossless ?? false;
}

/** Those that decoding depends on. Old libraries left the unused ones of scale-offset as they found them. */
export function significantParameters({
  id,
  parameters,
}: Pick<Filter, 'id' | 'parameters'>): number[] {
  if (id !== FILTER_IDS.scaleOffset) return parameters;

  const [, , , isFloat, size = 0, , , hasFill] = parameters;
  const used = 8 + (hasFill ? Math.ceil(size / 4) : 0);
  return parameters.slice(0, used).map((value, at) => (isFloat && at === 5 ? 0 : value));
}
