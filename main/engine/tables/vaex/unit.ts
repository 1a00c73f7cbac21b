import type { Hdf5Object } from '../../hdf5/object';

const base = (quantity: string): string => `system.get('S.I.').base('${quantity}')`;
const perSecond = (length: string): string => `(${length} * (${base('time')}**-1))`;
const CENTIMETRE = `(0.01 * ${base('length')})`;

/** AMUSE stores a unit as Python source. These are the ones that vaex knows. */
const AMUSE_UNITS = new Map([
  [base('length'), 'm'],
  [perSecond(base('length')), 'm/s'],
  [base('mass'), 'kg'],
  [CENTIMETRE, 'cm'],
  [perSecond(CENTIMETRE), 'cm/s'],
  [`(0.001 * ${base('mass')})`, 'g'],
]);

export async function unitOf(column: Hdf5Object): Promise<string | undefined> {
  const unit = await column.textAttribute('unit');
  if (unit && unit !== 'None') return unit;
  return AMUSE_UNITS.get((await column.textAttribute('units')) ?? '');
}
