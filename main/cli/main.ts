/**
 * The `h5desk` command. Subcommands run in a child process, so that a crash inside HDF5 still
 * ends as a message and status 2.
 */

import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';

import { requireDisplay } from '../../scripts/setup/display.mjs';
import { SUBCOMMANDS } from './subcommands';

const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function fail(message: string): void {
  process.stderr.write(`h5desk: ${message}\n`);
  process.exitCode = 2;
}

function run(program: string, args: string[], env: NodeJS.ProcessEnv, crash: string): void {
  const child = spawn(program, args, { env, stdio: 'inherit' });
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));

  child.on('error', (error) => fail(error.message));
  child.on('exit', (status, signal) => {
    const asked = PASSED_ON.find((name) => name === signal);
    if (asked) process.exitCode = 128 + constants.signals[asked];
    else if (status !== null && status <= 2) process.exitCode = status;
    else fail(`${crash} (${signal ?? `status ${status}`})`);
  });
}

/** The installed app is its own runtime. */
async function windowLaunch(): Promise<{
  executable: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}> {
  if (!('electron' in process.versions))
    return (await import('../../scripts/setup/electron.mjs')).electronLaunch();

  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  // Chromium refuses to start as root with its sandbox on.
  return {
    executable: process.execPath,
    args: process.getuid?.() === 0 ? ['--no-sandbox'] : [],
    env,
  };
}

async function openWindow(files: string[]): Promise<void> {
  // Switches after the files, such as --disable-gpu, are Chromium's.
  const missing = files
    .filter((file) => !file.startsWith('--'))
    .find(
      (file) =>
        !/^\w{2,}:\/\/|[*?[{]/.test(file) &&
        !existsSync(file) &&
        !existsSync(file.split('::/')[0] ?? file),
    );
  if (missing !== undefined) {
    const hint = /[./\\]/.test(missing)
      ? ''
      : `, and it is not a command (${SUBCOMMANDS.join(', ')})`;
    throw new Error(`Cannot open ${missing}: there is no such file or folder${hint}`);
  }

  requireDisplay();
  const { executable, args, env } = await windowLaunch();
  run(executable, [...args, ...files], env, 'the window ended unexpectedly');
}

const args = process.argv.slice(2);
const [first = ''] = args;

if (first.startsWith('-') || [...SUBCOMMANDS, 'help'].includes(first)) {
  const crash = 'the HDF5 library crashed, most likely because the file is damaged';
  run(process.execPath, [join(import.meta.dirname, 'cli.cjs'), ...args], process.env, crash);
} else {
  openWindow(args).catch((error: unknown) =>
    fail(error instanceof Error ? error.message : String(error)),
  );
}
