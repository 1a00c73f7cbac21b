import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { Fault } from '../../protocol/fault';
import { createFile } from '../engine/document/new-file';
import { sizeAt } from '../engine/document/target';

export function defineNew(command: Command): void {
  command
    .description('create an empty HDF5 file')
    .argument('<file>')
    .action(async (file: string) => {
      if (existsSync(file) || (await sizeAt(file)) > 0)
        throw new Fault(`Cannot create ${file}: it exists already`);
      return createFile(file);
    });
}
