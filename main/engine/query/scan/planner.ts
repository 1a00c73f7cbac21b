/**
 * Turns conditions into a plan for the kernel, which knows only ranges of numbers and sets of texts.
 *
 * A test of one column against constants can change its answer only at those constants. So it is
 * tried on a few stored values around each, through the layout's own decoding and the plain
 * evaluation, and the answers become the plan. The two paths thus share one meaning.
 */

import type { Vector } from '../../../../protocol/column';
import { divide } from '../../../../protocol/time';
import { keyClassOf, type KeyClass, type Line, type Plan } from '../../hdf5/kernel';
import { plainStored } from '../../hdf5/values/elements';
import type { Direct, Meaning } from '../../tables/direct';
import type { Table } from '../../tables/table';
import { Columns } from '../columns';
import { Compiler } from '../compile';
import type { Node } from '../parse';
import { spelledOut } from '../shorthands';
import { NANOSECONDS, type Term } from '../term';
import { Keys } from './keys';

const MOST_CODES = 100_000;

interface Test {
  term: Term;
  direct: Direct;
  /** What a constant must be divided by, to be a stored number. */
  step: bigint;
  holdsFor(vector: Vector): boolean[];
}

function everyKey(from: bigint, to: bigint): bigint[] {
  return Array.from({ length: Number(to - from) + 1 }, (_, at) => from + BigInt(at));
}

function cutsAround(keys: Keys, { term, step }: Test): bigint[] | undefined {
  const edges = term.edges && [...term.edges.values, -Infinity, Infinity];
  const near = edges?.flatMap((value) => {
    if (value === null || typeof value === 'string') return [];
    const key = keys.near(typeof value === 'bigint' ? divide(value, step)[0] : Number(value));
    return key === undefined ? [] : [key - 1n, key, key + 1n, key + 2n];
  });
  return near && [keys.least, keys.least + 1n, ...near];
}

/** The keys at which the answer may change, and the last key for which there is one. */
function cutsOf(keys: Keys, test: Test): [cuts: bigint[] | undefined, last: bigint] {
  const { meaning, line } = test.direct;
  if (meaning.kind === 'codes') {
    const [least = 0n, most = 0n] = [keys.near(meaning.least), keys.near(meaning.most)];
    return [
      meaning.most < MOST_CODES ? everyKey(least, most) : undefined,
      most < keys.most ? most : keys.most,
    ];
  }
  if (line.type.size === 1) return [everyKey(keys.least, keys.most), keys.most];
  return [meaning.kind === 'other' ? undefined : cutsAround(keys, test), keys.most];
}

async function rangesOf(keys: Keys, test: Test): Promise<[string, string][] | undefined> {
  const [given, last] = cutsOf(keys, test);
  if (!given) return undefined;

  const inRange = given.filter((key) => key >= keys.least && key <= keys.most);
  const cuts = [...new BigInt64Array(new Set(inRange)).sort()];
  const holds = test.holdsFor(await test.direct.decode(keys.stored(cuts)));

  const ranges: [string, string][] = [];
  cuts.forEach((cut, at) => {
    if (!holds[at]) return;
    const end = String((cuts[at + 1] ?? last + 1n) - 1n);
    ranges.push([holds[at - 1] ? (ranges.pop()?.[0] ?? '') : String(cut), end]);
  });
  return ranges;
}

/** The stored texts for which the answer is not the usual one, and what that is. */
async function textsOf(
  { gap }: Meaning & { kind: 'text' },
  test: Test,
): Promise<{ texts: number[][]; usual: boolean } | undefined> {
  const { edges } = test.term;
  const { type } = test.direct.line;
  const words = new Set([...(edges?.values ?? []), gap].filter((word) => typeof word === 'string'));
  if (!edges || edges.isOrder || [...words].some((word) => /\p{Surrogate}/u.test(word)))
    return undefined;

  const spellings = [...words]
    .flatMap((word) => [
      Buffer.from(word),
      ...(/[\x80-\xff]/.test(word) ? [Buffer.from(word, 'latin1')] : []),
    ])
    .filter(({ length }) => length <= type.size);
  const bytes = Buffer.alloc(spellings.length * type.size);
  spellings.forEach((spelling, at) => bytes.set(spelling, at * type.size));
  const holds = test.holdsFor(await test.direct.decode({ ...plainStored(bytes), type }));

  let other = '';
  while (words.has(other)) other += '\0';
  const [usual = false] = test.holdsFor({ values: [other] });
  return {
    texts: spellings.filter((_, at) => holds[at] !== usual).map((text) => [...text]),
    usual,
  };
}

export class Planner<Lane> {
  readonly lanes: Lane[] = [];

  /** `laneOf` gives what runs the test of a column, if anything can. */
  constructor(
    private readonly table: Table,
    private readonly laneOf: (line: Line, kind: KeyClass | 'bytes') => Promise<Lane | undefined>,
  ) {}

  /** `undefined` where a part of the condition is beyond the kernel. */
  async plan(node: Node): Promise<Plan | undefined> {
    const count = this.lanes.length;
    // A stored value that does not decode is an error only in a row that has it.
    const plan = await this.planOf(node).catch(() => undefined);
    if (!plan) this.lanes.length = count;
    return plan;
  }

  private async planOf(given: Node): Promise<Plan | undefined> {
    const node = given.kind === 'call' ? spelledOut(given) : given;
    if (node.kind === 'not') {
      const part = await this.planOf(node.operand);
      return part && { not: part };
    }
    if (node.kind !== 'and' && node.kind !== 'or') return this.planTest(node);

    const parts: Plan[] = [];
    for (const operand of node.operands) {
      const part = await this.planOf(operand);
      if (!part) return undefined;
      parts.push(part);
    }
    return node.kind === 'and' ? { all: parts } : { not: { all: parts.map((not) => ({ not })) } };
  }

  private async testOf(node: Node): Promise<Test | undefined> {
    const columns = await Columns.for(this.table, node);
    const term = new Compiler(columns).condition(node);
    const [position, another] = columns.positions;
    if (position === undefined || another !== undefined || columns.usesRowNumbers) return undefined;

    const { type } = this.table.column(position);
    const direct = this.table.direct?.(position);
    const holdsFor = (vector: Vector): boolean[] => {
      columns.show({ start: 0, count: vector.values.length }, [vector]);
      return Array.from({ length: vector.values.length }, (_, row) => Boolean(term.at(row)));
    };
    return direct && { term, direct, step: 'unit' in type ? NANOSECONDS[type.unit] : 1n, holdsFor };
  }

  private async planTest(node: Node): Promise<Plan | undefined> {
    const test = await this.testOf(node);
    if (!test) return undefined;
    const { meaning, line } = test.direct;

    if (meaning.kind === 'text') {
      const found = await textsOf(meaning, test);
      const field = found && (await this.fieldOf(test.direct, 'bytes'));
      if (!found || field === undefined) return undefined;

      const among: Plan = { among: { field, padding: meaning.padding, texts: found.texts } };
      return found.usual ? { not: among } : among;
    }

    const plain = keyClassOf(line.type);
    const kind = plain === 'signed' && meaning.kind === 'times' ? 'signedWithGap' : plain;
    const ranges = kind && (await rangesOf(new Keys(line.type, kind), test));
    const field = ranges && (await this.fieldOf(test.direct, kind));
    return ranges && field !== undefined ? { within: { field, ranges } } : undefined;
  }

  private async fieldOf({ line }: Direct, kind: KeyClass | 'bytes'): Promise<number | undefined> {
    const lane = await this.laneOf(line, kind);
    if (lane && !this.lanes.includes(lane)) this.lanes.push(lane);
    return lane ? this.lanes.indexOf(lane) : undefined;
  }
}
