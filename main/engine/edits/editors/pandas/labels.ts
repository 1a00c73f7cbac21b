import { labelText } from '../../../tables/pandas/labels';
import { is, type Pickled } from '../../../tables/pickle/pickled';
import { tuple } from '../../../tables/pickle/write';
import { plainValue } from '../../../tables/pytables/attributes';

export function nameOf(label: Pickled | undefined): string {
  return labelText(plainValue(label));
}

/**
 * The label for a new name. Among labels that are all integers, one that reads as such is one too.
 * Among labels of several levels, dots part the levels, and those left over are empty, as in pandas.
 */
export function labelFor(name: string, others: Pickled[]): Pickled {
  const tuples = others.flatMap((label) => (is('tuple', label) ? [label.items] : []));
  const [first] = tuples;
  if (first) {
    const parts = name.split('.');
    parts.push(parts.splice(first.length - 1).join('.'));
    return tuple(
      ...first.map((_, level) =>
        labelFor(
          parts[level] ?? '',
          tuples.map((items) => items[level] ?? null),
        ),
      ),
    );
  }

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
