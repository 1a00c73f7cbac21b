import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pythonPath, type PythonEnvironment } from '../scripts/setup/python.mjs';

/** `main` has the current pandas; `vaex` has vaex, anndata and pandas 2. Both have h5py and PyTables. */
export function pythonExecutable(environment: PythonEnvironment = 'main'): string {
  const executable = pythonPath(environment);
  if (!existsSync(executable)) {
    throw new Error(`The "${environment}" Python environment is missing; \`npm test\` sets it up`);
  }

  return executable;
}

/** Runs `code` with `args` as `sys.argv[1:]`, and returns what it printed. */
export function python(
  code: string,
  args: string[] = [],
  options: { environment?: PythonEnvironment } = {},
): string {
  // Through stdin, since a command line has a length limit. -I keeps the user's own packages out.
  const result = spawnSync(
    pythonExecutable(options.environment),
    ['-I', '-X', 'utf8', '-', ...args],
    { input: code, encoding: 'utf8', maxBuffer: Infinity },
  );

  if (result.error) throw result.error;
  if (result.status !== 0) {
    throw new Error(`Python failed (${result.signal ?? result.status}):\n${result.stderr}`);
  }

  return result.stdout.replaceAll('\r\n', '\n');
}

/** Runs a module of `test/interop`, such as `makers.types`, and returns what it printed. */
export function pythonModule(name, args = [], options = {}) {
  const code = `
import runpy, sys, warnings
sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv.pop(1))
warnings.simplefilter("ignore")
runpy.run_module("${name}", run_name="__main__")`;
  return python(code, [join(import.meta.dirname, 'interop'), ...args], options);
}
