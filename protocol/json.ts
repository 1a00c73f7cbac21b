import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';

import { Fault } from './fault';
import { isNumeral, type Input, type Reference, type Value } from './value';

const MAX_DEPTH = 64;

/** The shortest digits that read back as the same double. `-0` and `1e+20` do not pass for integers. */
export function numberText(value: number): string {
  if (Math.abs(value) >= 1e16) return value.toExponential();
  return Object.is(value, -0) ? '-0.0' : String(value);
}

/** JSON with every digit, in the forms that docs/command-line.md lists. */
export function printJson(value: Value | Input): string {
  if (typeof value === 'number') {
    return Number.isFinite(value) ? numberText(value) : `"${value}"`;
  }
  if (typeof value === 'bigint') return value.toString();
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(printJson).join(',')}]`;

  if (value instanceof Map) {
    const fields = [...value].map(([name, item]) => `${JSON.stringify(name)}:${printJson(item)}`);
    return `{${fields.join(',')}}`;
  }
  return isNumeral(value) ? value.numeral : printReference(value);
}

function printReference(reference: Reference): string {
  const { path, selection, attribute, file } = reference;
  const plain = selection === undefined && attribute === undefined && file === undefined;
  return JSON.stringify(plain ? path : { path, selection, attribute, file });
}

/** Parses strict JSON without passing any number through a double. */
export function parseJson(text: string): Input {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { disallowComments: true });
  } catch {
    // The parser recurses, and throws only when it runs out of stack.
    throw tooDeep();
  }

  const [error] = errors;
  if (error || !tree) {
    const cause = printParseErrorCode(error?.error ?? 4).replace(/\B[A-Z]/g, ' $&');
    const place = (error?.offset ?? 0) + 1;
    throw new Fault(`not valid JSON: ${cause.toLowerCase()} at character ${place}`);
  }
  return inputOf(tree, text, 0);
}

function tooDeep(): Fault {
  return new Fault(`the value is nested more than ${MAX_DEPTH} levels deep`);
}

function inputOf(node: Node, text: string, depth: number): Input {
  if (depth > MAX_DEPTH) throw tooDeep();
  const children = node.children ?? [];

  if (node.type === 'number')
    return { numeral: text.slice(node.offset, node.offset + node.length) };
  if (node.type === 'array') return children.map((child) => inputOf(child, text, depth + 1));
  if (node.type !== 'object') return node.value as null | boolean | string;

  const fields = new Map<string, Input>();
  for (const property of children) {
    const [key, value] = property.children as [Node, Node];
    const name = key.value as string;
    if (fields.has(name)) throw new Fault(`the key ${JSON.stringify(name)} is given twice`);
    fields.set(name, inputOf(value, text, depth + 1));
  }
  return fields;
}

/** JSON cut to fit a message or a line of History. */
export function briefJson(value: Value | Input): string {
  const text = printJson(value);
  return text.length > 60 ? `${[...text.slice(0, 120)].slice(0, 59).join('')}…` : text;
}
