/** The entry point of the process that runs a subcommand. */

import { runProgram } from './program';

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE')
    process.stderr.write(`h5desk: cannot write the output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? 0 : 2);
});

// Node ends with status 0 when nothing is left to wait for, even in the middle of a command.
function reportUnfinished(): void {
  process.exitCode = 2;
  process.stderr.write('h5desk: the command stopped before its end\n');
}
process.once('beforeExit', reportUnfinished);

void runProgram(process.argv.slice(2), process).then((status) => {
  process.off('beforeExit', reportUnfinished);
  process.exitCode = status;
});
