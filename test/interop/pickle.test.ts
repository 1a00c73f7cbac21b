import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Presenter } from '../../main/engine/tables/pickle/presenter';
import { unpickle } from '../../main/engine/tables/pickle/unpickle';
import { pickle } from '../../main/engine/tables/pickle/write';
import { scratchFolder } from '../engine';
import { python } from '../python';

const scratch = scratchFolder();
const PROTOCOLS = [0, 1, 2, 3, 4, 5];

/** Python's pickles of each expression, in every protocol. */
function pickled(expressions, preamble = '') {
  const printed = python(`
import collections, datetime, decimal, json, pickle, uuid, zoneinfo
import numpy as np, pandas as pd
${preamble}
values = [${expressions.join(',\n')}]
print(json.dumps([[pickle.dumps(value, protocol).hex() for protocol in ${JSON.stringify(PROTOCOLS)}] for value in values]))`);
  return JSON.parse(printed).map((pickles) => pickles.map((hex) => Buffer.from(hex, 'hex')));
}

async function shown(bytes) {
  const { root, size } = await unpickle(bytes);
  return new Presenter(size).cell(root);
}

async function expectAll(cases, preamble) {
  const pickles = pickled(
    cases.map(([source]) => source),
    preamble,
  );
  for (const [at, [source, value]] of cases.entries()) {
    for (const protocol of PROTOCOLS) {
      expect(await shown(pickles[at][protocol]), `${source} in protocol ${protocol}`).toEqual(
        value,
      );
    }
  }
}

const hexOf = (text) => Buffer.from(text).toString('hex');
const texts = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'\\u\n\r\0\x1a\'"é') }),
  fc.constant('x'.repeat(300)),
);
const sources = (items) => items.map(([source]) => `${source},`).join('');
const values = (items) => items.map(([, value]) => value);

/** Pairs of Python source and the value that it stands for. */
const { any } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(['None', null], ['True', true], ['False', false]),
    fc
      .tuple(fc.bigInt(), fc.nat(255))
      .map(([n, shift]) => [`${n >> BigInt(shift)}`, n >> BigInt(shift)]),
    fc.double().map((x) => [`float("${Object.is(x, -0) ? '-0' : x}")`, x]),
    texts.map((text) => [`bytes.fromhex("${hexOf(text)}").decode()`, text]),
    texts.map((text) => [`bytes.fromhex("${hexOf(text)}")`, text]),
    fc.array(tie('any')).map((items) => [`[${sources(items)}]`, values(items)]),
    fc.array(tie('any'), { maxLength: 5 }).map((items) => [`(${sources(items)})`, values(items)]),
    tie('any').map(([source, value]) => [`[${source}] * 3`, [value, value, value]]),
    fc
      .array(tie('any'))
      .map((items) => [
        `dict(enumerate([${sources(items)}]))`,
        new Map(values(items).map((value, at) => [String(at), value])),
      ]),
  ),
}));

it('reads random plain data as Python pickled it', () =>
  expectAll(fc.sample(any, { seed: 5, numRuns: 600 })));

it('reads the classes that data is usually made of', () =>
  expectAll([
    ['{7}', [7n]],
    ['frozenset(["a"])', ['a']],
    ['bytearray(b"ab")', 'ab'],
    [
      'collections.OrderedDict(b=1, a=2)',
      new Map([
        ['b', 1n],
        ['a', 2n],
      ]),
    ],
    [
      '1.5 - 2j',
      new Map([
        ['r', 1.5],
        ['i', -2],
      ]),
    ],
    ['decimal.Decimal("1.10")', '1.10'],
    ['uuid.UUID(int=255)', '00000000-0000-0000-0000-0000000000ff'],
    ['datetime.date(2020, 2, 29)', '2020-02-29'],
    [
      'datetime.datetime(2021, 7, 1, 12, 0, 0, 5, zoneinfo.ZoneInfo("Europe/Berlin"))',
      '2021-07-01T12:00:00.000005+02:00',
    ],
    ['datetime.timedelta(days=-1, seconds=1)', '-P0DT23H59M59.000000S'],
    ['np.uint64(2**64 - 1)', 2n ** 64n - 1n],
    ['np.float32(0.1)', 0.1],
    ['np.str_("日本")', '日本'],
    [
      'np.asfortranarray(np.arange(4, dtype=">i2").reshape(2, 2))',
      [
        [0n, 1n],
        [2n, 3n],
      ],
    ],
    ['np.array(["a", None], object)', ['a', null]],
    [
      'pd.Timestamp("2020-01-01 00:00:00.000000001", tz="Asia/Tokyo")',
      '2020-01-01T00:00:00.000000001+09:00',
    ],
    ['pd.Period("2020Q1")', '2020Q1'],
    ['[pd.NaT, pd.NA]', [null, null]],
  ]));

it('writes again what it read, so that Python finds the same objects', async () => {
  const objects = [
    '{7}',
    'collections.OrderedDict(b=1, a=2)',
    'decimal.Decimal("1.10")',
    'datetime.datetime(2021, 7, 1, 12, 0, 0, 5, zoneinfo.ZoneInfo("Europe/Berlin"))',
    'np.float32(0.1)',
    'np.arange(4, dtype=">i2").reshape(2, 2)',
    'pd.Timestamp("2020-01-01 00:00:00.000000001", tz="Asia/Tokyo")',
    '[pd.NaT, pd.NA, pd.Period("2020Q1"), pd.offsets.BDay(2), 1 - 2j, bytearray(b"\\xff")]',
  ];
  const expressions = [
    ...fc.sample(any, { seed: 6, numRuns: 300 }).map(([source]) => source),
    ...objects,
  ];

  const pairs = [];
  for (const bytes of pickled(expressions).flat()) {
    pairs.push([bytes, pickle((await unpickle(bytes)).root)].map((one) => one.toString('hex')));
  }

  const differences = python(`
import pickle
for pair in ${JSON.stringify(pairs)}:
    theirs, ours = (repr(pickle.loads(bytes.fromhex(one))) for one in pair)
    if theirs != ours:
        print(theirs, ours)`);
  expect([differences, pairs.length]).toEqual(['', 308 * PROTOCOLS.length]);
});

it('shows an unknown class by its name, and runs nothing', async () => {
  const trace = join(scratch, 'ran');
  const preamble = `
import os
class Sample: pass
class Call:
    def __reduce__(self): return os.mkdir, (${JSON.stringify(trace)},)`;

  await expectAll(
    [
      ['Sample()', '__main__.Sample'],
      ['Call()', expect.stringMatching(/\.mkdir$/)],
    ],
    preamble,
  );

  expect(existsSync(trace)).toBe(false);
});

it('stops at its limits, and at cycles', () =>
  expectAll(
    [
      ['deep', '<not shown: nested more than 64 levels deep>'],
      ['wide', '<not shown: it repeats its parts too often>'],
      ['cycle', ['<cycle>']],
    ],
    `
deep, wide, cycle = [], [], []
for _ in range(100): deep = [deep]
for _ in range(50): wide = [wide, wide]
cycle.append(cycle)`,
  ));
