/** What ptrepack's flags make of an object's attributes. */

import type { Hdf5Object } from '../hdf5/object';
import type { Pickled } from '../tables/pickle/pickled';
import type { RepackRequest } from './request';
import type { RowChoice } from './rows';

/** Those that PyTables writes for itself. */
const SYSTEM =
  /^(CLASS|VERSION|TITLE|NROWS|EXTDIM|ENCODING|PYTABLES_FORMAT_VERSION|FLAVOR|FILTERS|AUTO_INDEX|DIRTY|NODE_TYPE(_VERSION)?|PSEUDOATOM|FIELD_.*)$/;
/** Without it, the values would come back as bytes. */
const NEEDED = 'PSEUDOATOM';
const OLD_FLAVORS = ['numeric', 'Numeric', 'numarray', 'NumArray', 'CharArray'];

export interface AttributeChanges {
  dropped: string[];
  set: Record<string, Pickled>;
}

export function isSystemAttribute(name: string): boolean {
  return SYSTEM.test(name);
}

/** `format` is the version of PyTables' format that the file declares, if it does. */
export async function attributeChanges(
  object: Hdf5Object,
  rows: RowChoice | undefined,
  request: RepackRequest,
  format: string | undefined,
): Promise<AttributeChanges> {
  const { dropsSystemAttributes, dropsUserAttributes, upgradesFlavors } = request;
  const changes: AttributeChanges = { dropped: [], set: {} };
  if (!rows && !dropsSystemAttributes && !dropsUserAttributes && !upgradesFlavors) return changes;

  for (const name of await object.attributeNames()) {
    const isFlavor = name === 'FLAVOR' && upgradesFlavors && object.kind === 'dataset' && format;
    const isUnwanted = isSystemAttribute(name)
      ? dropsSystemAttributes && format && name !== NEEDED
      : dropsUserAttributes;

    if (isUnwanted || (isFlavor && format.startsWith('1'))) changes.dropped.push(name);
    else if (
      isFlavor &&
      format < '2.1' &&
      OLD_FLAVORS.includes((await object.textAttribute(name)) ?? '')
    )
      changes.set[name] = 'numpy';
    else if (name === 'NROWS' && rows) changes.set[name] = BigInt(rows.count);
    // pandas refuses an index of times that does not keep to its frequency.
    else if (
      name === 'freq' &&
      rows &&
      rows.step > 1 &&
      (await object.textAttribute('index_class'))?.match(/^(datetime|timedelta)$/)
    )
      changes.set[name] = null;
  }
  return changes;
}
