import { cargo, prepareCargo } from '../setup/cargo.mjs';
import { requireNative } from '../setup/native.mjs';
import { runInForeground } from '../setup/programs.mjs';
import { ensurePython, pythonPath } from '../setup/python.mjs';
import { say } from '../setup/report.mjs';
import { runNodeTool } from './node-tool.mjs';

/** @param {string[]} args */
async function runCargo(...args) {
  return (await runInForeground(cargo, args, await prepareCargo())) === 0;
}

/** @param {string[]} args */
async function runRuff(...args) {
  return (await runInForeground(pythonPath('main'), ['-m', 'ruff', ...args, '--quiet'])) === 0;
}

/** @param {string} project */
function runTsc(project) {
  const cache = [
    '--incremental',
    '--tsBuildInfoFile',
    `node_modules/.cache/${project}.tsbuildinfo`,
  ];

  return runNodeTool('typescript', 'tsc', ['--project', project, ...cache]);
}

function runPrettier() {
  const cache = ['--cache', '--cache-strategy=content'];

  return runNodeTool('prettier', 'prettier', ['--check', '--log-level=warn', ...cache, '.']);
}

/** @type {Record<string, () => Promise<boolean>>} */
const LINTERS = {
  prettier: runPrettier,
  // Its cache would miss a fault that a changed type causes in an unchanged file.
  eslint: () => runNodeTool('eslint', 'eslint', ['--max-warnings=0']),
  'tsc (main)': () => runTsc('tsconfig.json'),
  'tsc (preload)': () => runTsc('tsconfig.preload.json'),
  'tsc (renderer)': () => runTsc('tsconfig.renderer.json'),
  'tsc (scripts)': () => runTsc('tsconfig.scripts.json'),
  rustfmt: () => runCargo('fmt', '--check'),
  clippy: () =>
    runCargo('clippy', '--release', '--locked', '--quiet', '--all-targets', '--', '-D', 'warnings'),
  'ruff check': () => runRuff('check'),
  'ruff format': () => runRuff('format', '--check'),
};

/** @type {import('./tally.mjs').Part} */
export const lint = {
  needs: [requireNative, ensurePython],

  async run() {
    const failures = [];

    for (const [name, linter] of Object.entries(LINTERS)) {
      const outcome = (await linter()) ? 'passed' : 'failed';

      say(`${name} ${outcome}`);
      if (outcome === 'failed') failures.push({ name });
    }

    const failed = failures.length;
    return { passed: Object.keys(LINTERS).length - failed, failed, skipped: 0, failures };
  },
};
