import { basename } from 'node:path';
import { ensureBundles } from '../setup/bundles.mjs';
import { requireNative } from '../setup/native.mjs';
import { ensurePython } from '../setup/python.mjs';
import { ensureSqlite } from '../setup/sqlite.mjs';
import { runNodeTool, tallyReport } from './node-tool.mjs';

/** @typedef {{ fullName: string, status: string, failureMessages: string[] }} Test */
/** @typedef {{ name: string, status: string, message: string, assertionResults: Test[] }} File */
/** @typedef {Record<'numTotalTests' | 'numPassedTests' | 'numFailedTests', number> & { testResults: File[] }} Report */

/**
 * A file fails by itself when it does not load, or when a hook throws.
 *
 * @param {File} file
 * @returns {import('./tally.mjs').Failure[]}
 */
function failuresIn({ name, status, message, assertionResults }) {
  const tests = assertionResults.filter((test) => test.status === 'failed');
  if (status === 'failed' && tests.length === 0) return [{ name: basename(name), cause: message }];

  return tests.map(({ fullName, failureMessages: [cause] }) => ({
    name: `${basename(name)} ${fullName}`,
    cause,
  }));
}

/** @param {unknown} report */
function count(report) {
  const { numTotalTests, numPassedTests, numFailedTests, testResults } = /** @type {Report} */ (
    report
  );
  const skipped = numTotalTests - numPassedTests - numFailedTests;
  const failures = testResults.flatMap(failuresIn);

  return { passed: numPassedTests, failed: numFailedTests, skipped, failures };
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
