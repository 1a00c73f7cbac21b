import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { parse } from '../../main/engine/query/parse';
import { QueryFault } from '../../main/engine/query/tokens';
import { applyAll, expectRefused, scratchFolder } from '../engine';
import { python } from '../python';

const scratch = scratchFolder();
const original = join(scratch, 'original.h5');

beforeAll(
  () =>
    void python(
      `
import sys, numpy as np, pandas as pd
random = np.random.default_rng(3)
x = random.normal(0, 5, 40).round(1)
x[::7] = np.nan
pd.DataFrame({
    "x": x,
    "y": random.integers(-8, 9, 40) / 2,
    "n": random.integers(-9, 10, 40),
    "big id": 2**53 + np.arange(40),
    "kind": random.choice(np.array(["fan", "blotch", "", None]), 40),
    "at": pd.Timestamp("2012-11-10") + pd.to_timedelta(np.arange(40) * 7, "h"),
    "flag": random.random(40) < 0.5,
}).to_hdf(sys.argv[1], key="df", format="table")`,
      [original],
    ),
);

const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(' '));
const oneOf = (...texts) => fc.constantFrom(...texts);
const order = oneOf('<', '<=', '>', '>=', '==', '!=');

/** Without brackets wherever the grammar allows, so that precedence is judged too. */
const { number, condition } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    oneOf('x', 'y', 'n', 'index'),
    joined(tie('number'), oneOf('+', '-', '*'), fc.oneof(tie('number'), oneOf('2', '0.5', '1e1'))),
    joined(tie('number'), oneOf('/ y', '/ 4', '// 2', '% 3', '% -1.5')),
    joined(oneOf('(', '-(', 'abs(', 'sqrt(', 'floor('), tie('number'), oneOf(')', ') ** 2')),
  ),
  condition: fc.oneof(
    { maxDepth: 3 },
    joined(tie('number'), order, fc.oneof(tie('number'), oneOf('0', '2.5'))),
    joined(oneOf('-3'), oneOf('<', '<='), tie('number'), oneOf('< 4')),
    joined(oneOf('`big id`'), order, oneOf('9007199254740993', '9007199254741001')),
    joined(oneOf('at'), oneOf('<', '<=', '>', '>='), oneOf('"2012-11-14"', '"2012-11-12 08:00"')),
    oneOf(
      'flag',
      'kind == "fan"',
      "kind != 'fan'",
      'kind in ["fan", ""]',
      'n not in [1, 2, 3]',
      'n == [0, -4]',
      'x.isna()',
      'kind.notna()',
    ),
    joined(tie('condition'), oneOf('&', '|', 'and', 'or'), tie('condition')),
    joined(oneOf('~(', 'not (', '('), tie('condition'), oneOf(')')),
  ),
}));

it.each([
  ['values', number],
  ['conditions', condition],
])('random %s come out as pandas works them out in memory', async (name, arbitrary) => {
  const file = join(scratch, `${name}.h5`);
  const sources = fc.sample(arbitrary, { seed: 11, numRuns: 100 });
  copyFileSync(original, file);
  await applyAll(
    file,
    ...sources.map((expression, at) => ({
      op: 'addColumn',
      path: '/df',
      name: `c${at}`,
      expression,
    })),
  );

  const differences = python(
    `
import sys, warnings, numpy as np, pandas as pd
warnings.simplefilter("ignore")
before, after = pd.read_hdf(sys.argv[1]), pd.read_hdf(sys.argv[2])
for at, source in enumerate(${JSON.stringify(sources)}):
    theirs, ours = np.asarray(before.eval(source, engine="python"), float), after[f"c{at}"].to_numpy(float)
    if not np.allclose(theirs, ours, rtol=1e-14, atol=0, equal_nan=True):
        print(source)`,
    [original, file],
  );
  expect(differences).toBe('');
});

it('any text is either an expression or a mistake with its place', () => {
  const pieces = oneOf(
    'x',
    '1',
    '.',
    '5e',
    '"a',
    "'",
    '`',
    '(',
    ')',
    '[',
    ']',
    ',',
    '-',
    '**',
    '<',
    '=',
    '&',
    '~',
    'in',
    'not',
    ' ',
    '\\',
    '$',
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 12 }), (source) => {
      let place;
      try {
        place = parse(source);
      } catch (error) {
        expect(error).toBeInstanceOf(QueryFault);
        place = error.place;
      }
      expect(place.at >= 0 && place.at <= place.end && place.at <= source.length).toBe(true);
    }),
    { seed: 12, numRuns: 5000 },
  );
});

it('a mistake is named, and nothing is run', () =>
  expectRefused(
    original,
    [
      ['x >', 'at character 4'],
      ['knd == "fan"', 'kind'],
      ['x + 1', 'condition'],
      ['process.exit(1)', 'at character'],
      [`${'('.repeat(500)}flag${')'.repeat(500)}`, '200'],
    ].map(([where, reason]) => [{ op: 'deleteRows', path: '/df', where }, reason]),
  ));
