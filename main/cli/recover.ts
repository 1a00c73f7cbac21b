import { Argument, type Command } from 'commander';
import { withDocument } from './open';
import type { Terminal } from './terminal';

const CHOICES = { 'roll-back': 'rollBack', keep: 'keep' } as const;

export function defineRecover(command: Command, terminal: Terminal): void {
  const about = 'what to do if another program has written the file since';
  command
    .description('make a file whole whose save was interrupted')
    .argument('<file>')
    .addArgument(new Argument('[choice]', about).choices(Object.keys(CHOICES)))
    .action((file: string, choice: keyof typeof CHOICES | undefined) =>
      withDocument(file, { journal: choice && CHOICES[choice] }, terminal, () => Promise.resolve()),
    );
}
