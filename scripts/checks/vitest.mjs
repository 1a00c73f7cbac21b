import { ensureBundles } from '../setup/bundles.mjs';
import { requireNative } from '../setup/native.mjs';
import { ensurePython } from '../setup/python.mjs';
import { ensureSqlite } from '../setup/sqlite.mjs';
import { runNodeTool, tallyReport } from './node-tool.mjs';

/** @typedef {Record<'numTotalTests' | 'numPassedTests' | 'numFailedTests', number>} Report */

/** @param {unknown} report */
function count(report) {
  const { numTotalTests, numPassedTests, numFailedTests } = /** @type {Report} */ (report);
  const skipped = numTotalTests - numPassedTests - numFailedTests;

  return { passed: numPassedTests, failed: numFailedTests, skipped };
}

/**
 * @param {string} project As named in `vitest.config.mjs`.
 * @returns {import('./tally.mjs').Part}
 */
export function vitest(project) {
  return {
    needs: [requireNative, ensureBundles, ensurePython, ensureSqlite],

    run: (args) =>
      tallyReport((file) => {
        const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${file}`];

        return runNodeTool('vitest', 'vitest', [
          'run',
          `--project=${project}`,
          ...reporters,
          ...args,
        ]);
      }, count),
  };
}
