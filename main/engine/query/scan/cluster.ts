/** Has HSDS run the plan that was made for the kernel, so that both mean the same by a filter. */

import type { Dataset } from '../../hdf5/dataset';
import type { KeyClass, Line, Plan, Scan } from '../../hdf5/kernel';
import { decodeVector } from '../../hdf5/values/vector';
import type { Table } from '../../tables/table';
import type { Node } from '../parse';
import { Keys } from './keys';
import { Planner } from './planner';

const BYTES_A_QUERY = 32 * 2 ** 20;
/** It travels in an address, which servers take up to 8 kB long. */
const LONGEST_QUERY = 2500;

interface Field {
  name: string;
  keys: Keys | undefined;
}

interface Query {
  text: string;
  /** Its answer for a row of zeros. */
  holdsForBlank: boolean;
}

/** HSDS reads no exponents. */
function numberText(value: number | bigint, isFloat: boolean): string {
  if (!isFloat) return String(value);
  const [, sign = '', digits = '', exponent = ''] =
    /^(-?)(.*)e(.*)$/.exec(Number(value).toExponential()) ?? [];
  const [all, point] = [digits.replace('.', ''), Number(exponent) + 1];
  return point <= 0
    ? `${sign}0.${'0'.repeat(-point)}${all}`
    : `${sign}${all.padEnd(point, '0').slice(0, point)}.${all.slice(point)}0`;
}

function rangeText(name: string, keys: Keys, [low, high]: bigint[]): string[] {
  const isFloat = keys.kind === 'float';
  const [least = 0n, most = 0n] = isFloat
    ? [keys.near(-Infinity), keys.near(Infinity)]
    : [keys.least, keys.most];
  const at = (key: bigint): string =>
    numberText(decodeVector(keys.stored([key])).values[0] as number, isFloat);
  const [from, to] = [low ?? least, high ?? most];

  // An infinity has no spelling either, so it is whatever lies beyond the largest number.
  const bounds = [
    from > least && (from === most ? `${name} > ${at(most - 1n)}` : `${name} >= ${at(from)}`),
    to < most && (to === least ? `${name} < ${at(least + 1n)}` : `${name} <= ${at(to)}`),
  ].filter(Boolean);
  const numbers = from > most || to < least ? [] : [bounds.join(' & ') || `${name}.is_valid()`];
  return to > most ? [...numbers, `${name}.is_null()`] : numbers;
}

function queryOf(plan: Plan, fields: Field[]): Query | undefined {
  if ('not' in plan) {
    const part = queryOf(plan.not, fields);
    return part && { text: `~(${part.text})`, holdsForBlank: !part.holdsForBlank };
  }
  if ('all' in plan) {
    const parts = plan.all.map((part) => queryOf(part, fields));
    if (!parts.every((part) => part !== undefined)) return undefined;
    return {
      text: parts.map(({ text }) => `(${text})`).join(' & '),
      holdsForBlank: parts.every((part) => part.holdsForBlank),
    };
  }

  const { name, keys } = fields['among' in plan ? plan.among.field : plan.within.field] as Field;
  const any = (parts: string[]): string =>
    parts.join(' | ') || `${name}.is_null() & ${name}.is_valid()`;
  if ('among' in plan) {
    const texts = plan.among.texts.map((bytes) => Buffer.from(bytes).toString('latin1'));
    if (plan.among.padding !== 'null' || texts.some((text) => /[^ -&(-~]/.test(text)))
      return undefined;
    return {
      text: any(texts.map((text) => `${name} == b'${text}'`)),
      holdsForBlank: texts.includes(''),
    };
  }

  const [ranges, zero = 0n] = [plan.within.ranges.map((range) => range.map(BigInt)), keys?.near(0)];
  const holdsForBlank = ranges.some(([low = 0n, high = 0n]) => low <= zero && zero <= high);
  return (
    keys && { text: any(ranges.flatMap((range) => rangeText(name, keys, range))), holdsForBlank }
  );
}

function fieldOf(dataset: Dataset, line: Line, kind: KeyClass | 'bytes'): Field | undefined {
  const { type, shape } = dataset;
  const parts = type.class === 'compound' ? type.fields : [{ name: '_', offset: 0, type }];
  const part = parts.find(
    (one) =>
      one.offset === line.offset &&
      one.type.class === line.type.class &&
      one.type.size === line.type.size,
  );
  const isPlain =
    ['integer', 'float'].includes(line.type.class) ||
    (line.type.class === 'string' && !line.type.variable);
  if (
    line.dataset.identity !== dataset.identity ||
    shape?.length !== 1 ||
    !isPlain ||
    !part ||
    part.name.includes("'")
  )
    return undefined;
  return {
    name: `field('${part.name}')`,
    keys: kind === 'bytes' ? undefined : new Keys(line.type, kind),
  };
}

/** Where a cluster holds the table: a scan for the conditions that it can run, and the `rest`. */
export async function clusterScan(
  table: Table,
  conditions: Node[],
): Promise<{ scan?: Pick<Scan, 'select'>; size: number; rest: Node[] } | undefined> {
  const [dataset] = table.datasets;
  const source = await dataset?.source();
  if (!dataset || !source?.select) return undefined;

  const planner = new Planner(table, (line, kind) => Promise.resolve(fieldOf(dataset, line, kind)));
  const [all, rest]: [Plan[], Node[]] = [[], []];
  for (const condition of conditions) {
    const plan = await planner.plan(condition);
    const length = plan && queryOf({ all: [...all, plan] }, planner.lanes)?.text.length;
    if (plan && length && length <= LONGEST_QUERY) all.push(plan);
    else rest.push(condition);
  }

  const query = queryOf({ all }, planner.lanes);
  if (!query?.text) return { size: 0, rest };
  // HSDS passes over the chunks that were never written. So where their zeros match, it is asked for the other rows.
  const { text, holdsForBlank } = query;
  const select: Scan['select'] = async (start, count) => {
    const found = new Uint8Array(count);
    for (const row of (await source.select?.(
      dataset.place.path,
      holdsForBlank ? `~(${text})` : text,
      { start, count },
    )) ?? [])
      found[row - start] = 1;
    return {
      rows: Uint32Array.from(found.keys()).filter((row) => Boolean(found[row]) !== holdsForBlank),
      decoded: 0,
    };
  };
  return { scan: { select }, size: Math.ceil(BYTES_A_QUERY / dataset.type.size), rest };
}
