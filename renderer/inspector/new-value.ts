import { typedInput } from '../../protocol/cell';
import type { EditOf } from '../../protocol/edit';
import { parseJson } from '../../protocol/json';

export const NEW_TYPES = [
  'automatic',
  'text',
  'int32',
  'int64',
  'uint8',
  'uint64',
  'float32',
  'float64',
];

/** With `automatic`, a number, `true`, `false` or a JSON list is that, and anything else is text. */
export function newValue(
  text: string,
  type: string,
): Pick<EditOf<'setAttribute'>, 'value' | 'type'> {
  if (type === 'text') return { value: text };
  if (type !== 'automatic') {
    return { value: typedInput(text, text.trim().startsWith('[') ? 'mixed' : 'float'), type };
  }

  try {
    const value = parseJson(text);
    return { value: value === null || value instanceof Map ? text : value };
  } catch {
    return { value: text };
  }
}
