import { baseName } from '../../../protocol/path';
import { isReference, type Value } from '../../../protocol/value';
import type { Dataset } from '../hdf5/dataset';

function asList(value: Value | undefined): Value[] {
  return Array.isArray(value) ? value : [];
}

/** The paths of the dimension scales attached to each axis. */
export async function attachedScales(dataset: Dataset): Promise<string[][]> {
  const lists = asList(await dataset.attribute('DIMENSION_LIST').catch(() => undefined));
  return lists.map((list) =>
    asList(list)
      .filter(isReference)
      .map((scale) => scale.path),
  );
}

/** Each axis's label, or else the name of its first scale. */
export async function axisNames(dataset: Dataset): Promise<(string | undefined)[]> {
  const labels = asList(await dataset.attribute('DIMENSION_LABELS').catch(() => undefined));
  const scales = await attachedScales(dataset);

  return (dataset.shape ?? []).map((_, axis) => {
    const label = labels[axis];
    const scale = scales[axis]?.[0];
    return typeof label === 'string' && label !== '' ? label : scale && baseName(scale);
  });
}
