/** Edit commands as lines of JSON, the form that scripts and the recovery log hold. */

import { commandSchema, type Command } from './edit';
import { Fault } from './fault';
import { parseJson, printJson } from './json';
import { isNumeral, type Input } from './value';

/** The keys whose numbers keep every digit. All others are counts and positions. */
const EXACT_KEYS = ['value', 'values', 'rows', 'fill'];

function plain(input: Input): unknown {
  if (isNumeral(input)) return Number(input.numeral);
  if (Array.isArray(input)) return input.map(plain);
  if (!(input instanceof Map)) return input;
  return Object.fromEntries([...input].map(([key, item]) => [key, plain(item)]));
}

export function parseCommand(line: string): Command {
  const fields = parseJson(line);
  if (!(fields instanceof Map))
    throw new Fault('a command is a JSON object, such as {"op":"undo"}');

  const known: string[] = commandSchema.options.map((option) => option.shape.op.value);
  const op = fields.get('op');
  if (typeof op !== 'string' || !known.includes(op)) {
    const what = op === undefined ? '"op" is missing' : `${printJson(op)} is not an edit command`;
    throw new Fault(`${what}; the commands are ${known.join(', ')}`);
  }

  const entries = [...fields].map(([key, item]) => [
    key,
    EXACT_KEYS.includes(key) ? item : plain(item),
  ]);
  const parsed = commandSchema.safeParse(Object.fromEntries(entries));
  if (parsed.success) return parsed.data;

  const [issue] = parsed.error.issues;
  const [key] = issue?.path ?? [];
  if (typeof key !== 'string') throw new Fault(`${op}: ${issue?.message}`);
  throw new Fault(fields.has(key) ? `${op}: "${key}": ${issue?.message}` : `${op} needs "${key}"`);
}

export function printCommand(command: Command): string {
  const fields = Object.entries(command)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const text = EXACT_KEYS.includes(key) ? printJson(item as Input) : JSON.stringify(item);
      return `"${key}":${text}`;
    });
  return `{${fields.join(',')}}`;
}
