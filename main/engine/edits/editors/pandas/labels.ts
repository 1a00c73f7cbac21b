import { Fault } from '../../../../../protocol/fault';
import { labelText } from '../../../tables/pandas/labels';
import { is, type Pickled } from '../../../tables/pickle/pickled';
import { plainValue } from '../../../tables/pytables/attributes';

export function nameOf(label: Pickled | undefined): string {
  return labelText(plainValue(label));
}

/** The label for a new name. Among labels that are all integers, one that reads as such is one too. */
export function labelFor(name: string, others: Pickled[]): Pickled {
  if (others.some((label) => is('tuple', label)))
    throw new Fault('its columns have labels of several levels, which a name cannot give');

  const areIntegers = others.length > 0 && others.every((label) => typeof label === 'bigint');
  return areIntegers && /^(0|-?[1-9]\d{0,17})$/.test(name) ? BigInt(name) : name;
}

/** As pandas sorts labels: numbers first, then text by code point. */
export function compareLabels(a: Pickled, b: Pickled): number {
  if (typeof a === 'string' && typeof b === 'string')
    return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (typeof a === 'string' || typeof b === 'string') return typeof a === 'string' ? 1 : -1;
  if (typeof a === 'object' || typeof b === 'object')
    return nameOf(a).localeCompare(nameOf(b), 'en');
  return a < b ? -1 : Number(a > b);
}
