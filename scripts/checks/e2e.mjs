import { ensureBundles } from '../setup/bundles.mjs';
import { withVirtualDisplay } from '../setup/display.mjs';
import { electronLaunch } from '../setup/electron.mjs';
import { requireNative } from '../setup/native.mjs';
import { ensurePython } from '../setup/python.mjs';
import { ensureHeadlessDesktop } from '../setup/system-packages.mjs';
import { runNodeTool, tallyReport } from './node-tool.mjs';

/** @typedef {{ stats: Record<'expected' | 'flaky' | 'unexpected' | 'skipped', number> }} Report */

/** @param {unknown} report */
function count(report) {
  const { expected, flaky, unexpected, skipped } = /** @type {Report} */ (report).stats;

  return { passed: expected + flaky, failed: unexpected, skipped };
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
