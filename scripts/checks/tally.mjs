import { stripVTControlCharacters } from 'node:util';

const FAILURES_SHOWN = 10;
const LINES_OF_A_CAUSE = 8;

/** @typedef {{ name: string, cause?: string | undefined }} Failure */
/** @typedef {{ passed: number, failed: number, skipped: number, failures?: Failure[] }} Tally */

/**
 * One part of `npm test`.
 *
 * @typedef {object} Part
 * @property {(() => Promise<unknown>)[]} needs Its set-up. Parts that share a function run it once.
 * @property {(args: string[]) => Promise<Tally>} run
 */

/**
 * @param {Tally[]} tallies
 * @returns {Tally}
 */
export function sum(tallies) {
  const total = { passed: 0, failed: 0, skipped: 0 };

  for (const { passed, failed, skipped } of tallies) {
    total.passed += passed;
    total.failed += failed;
    total.skipped += skipped;
  }

  return total;
}

/**
 * A runner can fail with no test failing: a file does not compile, or the runner crashes.
 *
 * @param {Tally} counted
 * @param {boolean} ok Whether the runner exited with success.
 * @returns {Tally}
 */
export function withOutcome(counted, ok) {
  return ok ? counted : { ...counted, failed: Math.max(counted.failed, 1) };
}

/**
 * @param {Tally} tally
 * @returns {string}
 */
export function describe({ passed, failed, skipped }) {
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}

/**
 * For the end of a run, since a log may be kept only in part.
 *
 * @param {Tally} tally
 * @returns {string[]}
 */
export function describeFailures({ failures = [] }) {
  return failures.slice(0, FAILURES_SHOWN).map(({ name, cause = '' }) => {
    const lines = stripVTControlCharacters(cause).split('\n').filter(Boolean);
    return [name, ...lines.slice(0, LINES_OF_A_CAUSE)].join('\n    ');
  });
}
