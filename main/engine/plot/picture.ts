/** HDF5's convention for images, and NeXus' word for one in colour. */
import type { PlotHints } from '../../../protocol/plot';
import { isReference } from '../../../protocol/value';
import type { Dataset } from '../hdf5/dataset';
import { decodeVector } from '../hdf5/values/vector';
import { doublesOf } from './doubles';

const MOST_COLOURS = 65_536;

export async function isPicture(dataset: Dataset): Promise<boolean> {
  return (
    (dataset.shape?.length ?? 0) >= 2 &&
    ((await dataset.textAttribute('CLASS')) === 'IMAGE' ||
      /^rgba?-image$/.test((await dataset.textAttribute('interpretation')) ?? ''))
  );
}

async function paletteOf(dataset: Dataset): Promise<number[] | undefined> {
  const [reference = null] = [await dataset.attribute('PALETTE')].flat();
  const palette = isReference(reference)
    ? await dataset.content.object(reference.path).catch(() => undefined)
    : undefined;
  if (
    palette?.kind !== 'dataset' ||
    palette.shape?.length !== 2 ||
    palette.shape[1] !== 3 ||
    (palette.shape[0] ?? 0) > MOST_COLOURS
  )
    return undefined;

  const colours = doublesOf(
    decodeVector(await palette.read({ start: [0, 0], count: palette.shape })),
    { kind: 'float' },
  );
  return [...colours].map((value) => (palette.type.class === 'float' ? 255 * value : value));
}

export async function pictureHints(
  dataset: Dataset,
): Promise<Pick<PlotHints, 'channelAxis' | 'palette'>> {
  const shape = dataset.shape ?? [];
  const channelAxis =
    shape.length - ((await dataset.textAttribute('INTERLACE_MODE')) === 'INTERLACE_PLANE' ? 3 : 1);
  const isGrey = /INDEXED|GRAYSCALE|BITMAP/.test(
    (await dataset.textAttribute('IMAGE_SUBCLASS')) ?? '',
  );
  return shape.length >= 3 && !isGrey && [3, 4].includes(shape[channelAxis] ?? 0)
    ? { channelAxis }
    : { palette: await paletteOf(dataset) };
}
