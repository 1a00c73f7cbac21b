import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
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
sys.path.insert(0, sys.argv.pop(1))
warnings.simplefilter("ignore")
runpy.run_module("${name}", run_name="__main__")`;
  return python(code, [join(import.meta.dirname, 'interop'), ...args], options);
}

/** Runs `code` with the file open in h5py as `f`, and returns what it printed. */
export function withH5py(file, mode, code, ...args) {
  const start = `import sys, json, h5py, numpy as np\nf = h5py.File(sys.argv[1], "${mode}")`;
  return python(`${start}\n${code}\nf.close()`, [file, ...args]).trimEnd();
}

/** A Python program that runs beside the test. It answers each line that it gets with one line. */
export function startPython(code, args, environment: PythonEnvironment = 'main') {
  const child = spawn(pythonExecutable(environment), ['-I', '-u', '-c', code, ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const exited = once(child, 'exit');
  return {
    async ask(line = '') {
      child.stdin.write(`${line}\n`);
      return (await lines.next()).value;
    },
    /** Ends its input, or with a signal the program itself. */
    async stop(signal = undefined) {
      if (signal) child.kill(signal);
      else child.stdin.end();
      await exited;
    },
  };
}
