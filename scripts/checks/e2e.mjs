import { ensureBundles } from '../setup/bundles.mjs';
import { withVirtualDisplay } from '../setup/display.mjs';
import { electronLaunch } from '../setup/electron.mjs';
import { requireNative } from '../setup/native.mjs';
import { ensurePython } from '../setup/python.mjs';
import { ensureHeadlessDesktop } from '../setup/system-packages.mjs';
import { runNodeTool, tallyReport } from './node-tool.mjs';

/** @typedef {{ results: { errors: { message: string }[] }[] }} Test */
/** @typedef {{ file: string, line: number, title: string, ok: boolean, tests: Test[] }} Spec */
/** @typedef {{ specs?: Spec[], suites?: Suite[] }} Suite */
/** @typedef {Suite & { stats: Record<'expected' | 'flaky' | 'unexpected' | 'skipped', number> }} Report */

/**
 * @param {Suite} suite
 * @returns {import('./tally.mjs').Failure[]}
 */
function failuresIn({ specs = [], suites = [] }) {
  const own = specs
    .filter(({ ok }) => !ok)
    .map(({ file, line, title, tests }) => {
      const [error] = tests.flatMap(({ results }) => results).flatMap(({ errors }) => errors);
      return { name: `${file}:${line} ${title}`, cause: error?.message };
    });

  return [...own, ...suites.flatMap(failuresIn)];
}

/** @param {unknown} report */
function count(report) {
  const { stats, suites } = /** @type {Report} */ (report);
  const { expected, flaky, unexpected, skipped } = stats;

  return {
    passed: expected + flaky,
    failed: unexpected,
    skipped,
    failures: failuresIn({ suites }),
  };
}

/** @type {import('./tally.mjs').Part} */
export const e2e = {
  needs: [requireNative, ensureBundles, ensureHeadlessDesktop, electronLaunch, ensurePython],

  run: (args) =>
    withVirtualDisplay((env) =>
      tallyReport(
        (file) =>
          runNodeTool('@playwright/test', 'playwright', ['test', '--reporter=list,json', ...args], {
            ...env,
            PLAYWRIGHT_JSON_OUTPUT_FILE: file,
          }),
        count,
      ),
    ),
};
