/** The entry point of the process that runs a subcommand. */

import { runProgram } from './program';

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE')
    process.stderr.write(`h5desk: cannot write the output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? 0 : 2);
});

void runProgram(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
