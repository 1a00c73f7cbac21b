import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { root } from './locations.mjs';

/** @typedef {{ cwd?: string, env?: NodeJS.ProcessEnv, timeout?: number }} Options */

/** Some tools give the cause first and others last, so an error keeps both ends of the output. */
const LINES_AT_EACH_END = 20;

/**
 * Runs a program to its end and collects stdout and stderr as one text.
 *
 * @param {string} program
 * @param {string[]} args
 * @param {Options & { echo?: boolean }} [options] `echo` also shows the text as it comes.
 * @returns {Promise<{ ok: boolean, output: string }>}
 */
export function capture(program, args, { echo = false, ...options } = {}) {
  const child = spawn(program, args, { cwd: root, ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';

  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (/** @type {string} */ text) => {
      output += text;
      if (echo) process.stdout.write(text);
    });
  }

  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ ok: false, output: error.message }));
    child.on('close', (code) => resolve({ ok: code === 0, output }));
  });
}

/**
 * Runs a program quietly and gives its output. A failure throws, with an excerpt.
 *
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 * @returns {Promise<string>}
 */
export async function run(program, args, options) {
  const { ok, output } = await capture(program, args, options);
  if (ok) return output;

  const lines = output.trimEnd().split('\n');
  const excess = lines.length - 2 * LINES_AT_EACH_END;
  if (excess > 0) lines.splice(LINES_AT_EACH_END, excess, '...');

  throw new Error(`\`${[program, ...args].join(' ')}\` failed:\n${lines.join('\n')}`);
}

/**
 * Runs a program on this terminal and gives its exit code. Stopping this process stops it too.
 *
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 * @returns {Promise<number>}
 */
export async function runInForeground(program, args, options) {
  const child = spawn(program, args, { cwd: root, ...options, stdio: 'inherit' });
  const stop = () => child.kill();
  process.once('SIGTERM', stop);

  try {
    await once(child, 'close');
    return child.exitCode ?? 1;
  } finally {
    process.off('SIGTERM', stop);
  }
}

/**
 * @param {string[]} args
 * @param {Options} [options]
 * @returns {Promise<string>}
 */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  if (script?.endsWith('npm-cli.js')) return run(process.execPath, [script, ...args], options);

  // On Windows npm is a batch file, which only a shell can start.
  return process.platform === 'win32'
    ? run('cmd.exe', ['/c', 'npm', ...args], options)
    : run('npm', args, options);
}
