// npm test [-- PART [arguments for its runner]]

import { e2e } from './checks/e2e.mjs';
import { lint } from './checks/lint.mjs';
import { rust } from './checks/rust.mjs';
import { describe, describeFailures, sum } from './checks/tally.mjs';
import { vitest } from './checks/vitest.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { runScript, say } from './setup/report.mjs';

const PARTS = { lint, rust, unit: vitest('unit'), interop: vitest('interop'), e2e };

/** The parts of a stage run side by side. The linters and the window each keep one core busy. */
const STAGES = [['lint', 'e2e'], ['rust'], ['unit'], ['interop']];

// NumPy's idle threads cost a tenth of each start of Python.
process.env.OPENBLAS_NUM_THREADS ??= '1';

await runScript(async () => {
  const [only, ...args] = process.argv.slice(2);
  const parts = Object.entries(PARTS).filter(([name]) => only === undefined || name === only);
  if (parts.length === 0) {
    throw new Error(`No part "${only}". Choose: ${Object.keys(PARTS).join(', ')}`);
  }

  await ensureNpmPackages();
  const needs = new Set(parts.flatMap(([, part]) => part.needs));
  await Promise.all([...needs].map((setUp) => setUp()));

  const results = [];
  for (const stage of STAGES) {
    const running = parts
      .filter(([name]) => stage.includes(name))
      .map(async ([name, part]) => {
        say(`Running ${name}`);
        return { name, tally: await part.run(args) };
      });
    results.push(...(await Promise.all(running)));
  }

  for (const { name, tally } of results) {
    for (const failure of describeFailures(tally)) say(`Failed in ${name}: ${failure}`);
  }
  for (const { name, tally } of results) say(`${name}: ${describe(tally)}`);
  const total = sum(results.map(({ tally }) => tally));
  console.log(describe(total));

  return total.failed > 0 ? 1 : 0;
});
