import { readFileSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../setup/locations.mjs';
import { runInForeground } from '../setup/programs.mjs';
import { sum, withOutcome } from './tally.mjs';

/** @import { Tally } from './tally.mjs' */

/**
 * Runs a package's command without its link in `.bin`, which on Windows needs a shell.
 *
 * @param {string} name The package.
 * @param {string} command
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<boolean>} Whether it succeeded.
 */
export async function runNodeTool(name, command, args, env) {
  const folder = join(root, 'node_modules', name);

  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { bin } = /** @type {{ bin: string | Record<string, string> }} */ (manifest);
  const script = typeof bin === 'string' ? bin : bin[command];
  if (!script) throw new Error(`The package ${name} has no command "${command}"`);

  return (await runInForeground(process.execPath, [join(folder, script), ...args], { env })) === 0;
}

/**
 * Counts the tests of a runner that writes a JSON report.
 *
 * @param {(reportFile: string) => Promise<boolean>} runTests
 * @param {(report: unknown) => Tally} count
 * @returns {Promise<Tally>}
 */
export async function tallyReport(runTests, count) {
  const scratch = await mkdtemp(join(tmpdir(), 'h5desk-report-'));
  const file = join(scratch, 'report.json');

  try {
    const ok = await runTests(file);
    const report = await readFile(file, 'utf8').catch(() => undefined);

    return report ? withOutcome(count(JSON.parse(report)), ok) : withOutcome(sum([]), false);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
