import type { Command } from 'commander';

import { Fault } from '../../protocol/fault';
import { printJson } from '../../protocol/json';
import type { Value } from '../../protocol/value';
import { readAttributes } from '../engine/browse/describe';
import { walk, type Visit } from '../engine/browse/walk';
import { elementCount } from '../engine/hdf5/data-type';
import type { Hdf5Object } from '../engine/hdf5/object';
import { decodeAll } from '../engine/hdf5/values/decode';
import { linkLine } from './link-line';
import { outsideStorageOption, wholeNumber, withDocument, type OpenFlags } from './open';
import type { Terminal } from './terminal';

interface Flags extends OpenFlags {
  maxValues: number;
}

async function attributesOf(object: Hdf5Object): Promise<Value> {
  const attributes = await readAttributes(object);
  return new Map(
    attributes.map(({ name, value, error }) => [
      name,
      error ? new Map([['error', error.message]]) : value,
    ]),
  );
}

async function lineOf(visit: Visit, flags: Flags, terminal: Terminal): Promise<string> {
  const line = linkLine(visit);
  const { object } = visit;

  try {
    if (object) line.set('attributes', await attributesOf(object));
    if (object?.kind !== 'dataset') return printJson(line);

    // A shape such as 1e9 × 0 has no elements, but still prints a list for each row.
    const listed = object.shape?.slice(
      0,
      object.shape.includes(0) ? object.shape.indexOf(0) : undefined,
    );
    const isEmpty = elementCount(object.shape) === 0 && elementCount(listed ?? null) <= 100_000;
    if (isEmpty || elementCount(listed ?? null) <= flags.maxValues) {
      line.set('value', decodeAll(await object.readAll(), object.shape));
    }

    const warnings = await object.warnings();
    if (warnings.length > 0) line.set('warning', warnings.join(' '));
    for (const warning of warnings) terminal.say(`warning: ${object.path}: ${warning}`);
    return printJson(line);
  } catch (error) {
    line.delete('value');
    return printJson(line.set('error', Fault.from(error).message));
  }
}

export function defineDump(command: Command, terminal: Terminal): void {
  command
    .description('print the stored content, one JSON object a line')
    .argument('<file>')
    .argument('[path]', 'where to start', '/')
    .option('--max-values <n>', 'leave out the values of larger datasets', wholeNumber, 100_000)
    .addOption(outsideStorageOption())
    .action((file: string, path: string, flags: Flags) =>
      withDocument(file, flags, terminal, (document) =>
        document.reading(async (content) => {
          for await (const visit of walk(content, path)) {
            await terminal.print(await lineOf(visit, flags, terminal));
          }
        }),
      ),
    );
}
