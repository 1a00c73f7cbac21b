import { cargo, prepareCargo } from '../setup/cargo.mjs';
import { requireNative } from '../setup/native.mjs';
import { capture } from '../setup/programs.mjs';
import { sum, withOutcome } from './tally.mjs';

const RESULT_LINE = /^test result: .*?(\d+) passed; (\d+) failed; (\d+) ignored/gm;
const FAILED_LINE = /^test (\S+) \.\.\. FAILED/gm;

/** @type {import('./tally.mjs').Part} */
export const rust = {
  needs: [requireNative],

  async run(args) {
    const options = { ...(await prepareCargo()), echo: true };
    const { ok, output } = await capture(cargo, ['test', '--release', ...args], options);

    const results = [...output.matchAll(RESULT_LINE)].map(([, passed, failed, ignored]) => ({
      passed: Number(passed),
      failed: Number(failed),
      skipped: Number(ignored),
    }));

    const failures = [...output.matchAll(FAILED_LINE)].map(([, name = '']) => ({ name }));

    return withOutcome({ ...sum(results), failures }, ok);
  },
};
