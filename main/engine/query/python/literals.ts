import { displayName } from '../../../../protocol/path';
import { durationText, timeText } from '../../../../protocol/time';
import type { Term } from '../term';

/** JSON's escapes are Python's too, and leave no way out of the quotes. */
export function pythonText(text: string): string {
  return JSON.stringify(displayName(text));
}

export function pythonList(items: string[]): string {
  return `[${items.join(', ')}]`;
}

export function pythonConstant({ type, at, periods }: Term, beside?: Term): string {
  const value = at(0);
  const frequency = periods ?? beside?.periods;

  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string')
    return frequency
      ? `pd.Period(${pythonText(value)}, ${pythonText(frequency)})`
      : pythonText(value);
  if (type.kind === 'time')
    return `pd.Timestamp("${timeText(BigInt(value), 'ns', type.zone).replace(/\.0+(?!\d)|T00:00:00\.0+$/, '')}")`;
  if (type.kind === 'duration')
    return `pd.Timedelta("${durationText(BigInt(value), 'ns').replace(/\.0+S/, 'S')}")`;
  return String(value).replace('Infinity', 'np.inf').replace('NaN', 'np.nan');
}
