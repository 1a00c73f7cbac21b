import { Command, CommanderError } from 'commander';

import { version } from '../../package.json';
import { Fault, type FaultCode } from '../../protocol/fault';
import { settled } from '../engine/remote/thread';
import { defineCat } from './cat';
import { defineDiff } from './diff';
import { defineDu } from './du';
import { defineDump } from './dump';
import { defineEdit } from './edit';
import { defineExport } from './export';
import { defineImport } from './import';
import { defineIndexes } from './indexes';
import { defineLs } from './ls';
import { defineNew } from './new';
import { defineRecover } from './recover';
import { addRemoteFlags, defineCache, defineDownload, defineMaster } from './remote';
import { defineRepack } from './repack';
import { defineSql } from './sql';
import type { SUBCOMMANDS } from './subcommands';
import { Terminal, type Streams } from './terminal';

const DEFINITIONS: Record<
  (typeof SUBCOMMANDS)[number],
  (command: Command, terminal: Terminal) => void
> = {
  ls: defineLs,
  dump: defineDump,
  cat: defineCat,
  sql: defineSql,
  edit: defineEdit,
  import: defineImport,
  export: defineExport,
  repack: defineRepack,
  du: defineDu,
  diff: defineDiff,
  indexes: defineIndexes,
  new: defineNew,
  recover: defineRecover,
  master: defineMaster,
  download: defineDownload,
  cache: defineCache,
};

const HINTS: Partial<Record<FaultCode, string>> = {
  outsideStorage: '; pass --allow-outside-storage to give it',
  noRanges: '; "h5desk download URL FILE" does that',
  interruptedSave: '; copy the file, then choose with "h5desk recover FILE roll-back" or "keep"',
};

/** Runs a subcommand, and gives the exit status. */
export async function runProgram(args: string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const program = new Command('h5desk')
    .usage('[FILE[::/path] ...]\n       h5desk COMMAND ...')
    .description('Inspect and edit HDF5 files. Without a command, it opens the window.')
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text.replace(/^error:/, 'h5desk:')),
    });
  for (const [name, define] of Object.entries(DEFINITIONS)) {
    const command = program.command(name);
    define(command, terminal);
    if (!['master', 'cache'].includes(name)) addRemoteFlags(command);
  }

  try {
    await program.parseAsync(args, { from: 'user' });
    await terminal.flush();
    return terminal.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;

    await terminal.flush();
    const fault = Fault.from(error);
    terminal.say(fault.message + (HINTS[fault.code] ?? ''));
    return 2;
  } finally {
    await settled();
  }
}
