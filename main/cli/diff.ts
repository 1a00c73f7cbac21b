import { InvalidArgumentError, type Command } from 'commander';

import { cellPlace, subjectOf, type Difference } from '../../protocol/compare';
import { Fault } from '../../protocol/fault';
import { briefJson, printJson } from '../../protocol/json';
import { counted } from '../../protocol/quantities';
import { NUMERAL, type Value } from '../../protocol/value';
import { compare } from '../engine/compare/compare';
import type { Hdf5Object } from '../engine/hdf5/object';
import { interruptibly } from './interruptibly';
import { outsideStorageOption, wholeNumber, withDocument, type OpenFlags } from './open';
import { placeIn } from './place';
import { printable, type Terminal } from './terminal';

interface Flags extends OpenFlags {
  json?: boolean;
  tolerance?: number;
  relativeTolerance?: number;
  maxCells: number;
}

const MARKS = { added: '+', removed: '-', changed: '~', unknown: '?' };

function amount(text: string): number {
  if (NUMERAL.test(text) && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('It must be a number, 0 or more.');
}

function jsonLine({ cells, isStorage, ...rest }: Difference): string {
  const fields = (object: object): Value =>
    new Map(Object.entries(object).filter(([, value]) => value !== undefined) as [string, Value][]);
  return printJson(fields({ ...rest, cells: cells?.map(fields), storage: isStorage }));
}

function textLines(difference: Difference): string[] {
  const { path, change, what, a, b, count, cells = [] } = difference;
  const isWords = what !== 'attribute' || change === 'unknown';
  const sides = [a, b].flatMap((side) =>
    side === undefined ? [] : isWords && typeof side === 'string' ? side : briefJson(side),
  );
  const told = count === undefined ? sides.join(' → ') : counted(count, 'cell');

  return [
    `${MARKS[change]} ${path}  ${subjectOf(difference)}: ${told}`,
    ...cells.map((cell) => `    ${cellPlace(cell)}: ${briefJson(cell.a)} → ${briefJson(cell.b)}`),
    ...(cells.length > 0 && cells.length !== count ? ['    …'] : []),
  ].map(printable);
}

function diff(a: Hdf5Object, b: Hdf5Object, flags: Flags, terminal: Terminal): Promise<void> {
  const { json, maxCells, tolerance: absolute = 0, relativeTolerance: relative = 0 } = flags;
  const tolerance =
    (flags.tolerance ?? flags.relativeTolerance) === undefined ? undefined : { absolute, relative };
  const print = async (found: Difference): Promise<void> => {
    for (const line of json ? [jsonLine(found)] : textLines(found)) await terminal.print(line);
  };

  return interruptibly(terminal, async (job) => {
    const storage: Difference[] = [];
    let unread = 0;
    for await (const found of compare(a, b, { tolerance, maxCells }, job)) {
      if (found.isStorage) storage.push(found);
      else await print(found);

      if (found.change === 'unknown') unread++;
      else if (!found.isStorage) terminal.status = 1;
    }

    if (storage.length > 0 && !json)
      await terminal.print('Stored differently, which does not count:');
    for (const found of storage) await print(found);
    if (unread > 0)
      throw new Fault(`${counted(unread, 'part')} could not be read, and so not be compared`);
  });
}

export function defineDiff(command: Command, terminal: Terminal): void {
  const withObject = (
    text: string,
    flags: Flags,
    work: (object: Hdf5Object) => Promise<void>,
  ): Promise<void> => {
    const { file, path } = placeIn(text);
    return withDocument(file, flags, terminal, (document) =>
      document.reading(async (content) => work(await content.object(path))),
    );
  };

  command
    .description('compare two files or two objects; the status is 1 where they differ')
    .argument('<a>', 'FILE or FILE::/path')
    .argument('<b>', 'FILE or FILE::/path')
    .option('--tolerance <amount>', 'numbers that differ by at most this are the same', amount)
    .option('--relative-tolerance <share>', 'or by at most this share of the one in A', amount)
    .option(
      '--max-cells <count>',
      'how many changed cells to list for each object',
      wholeNumber,
      10,
    )
    .option('--json', 'print one JSON object a line')
    .addOption(outsideStorageOption())
    .action((first: string, second: string, flags: Flags) =>
      withObject(first, flags, (a) =>
        withObject(second, flags, (b) => diff(a, b, flags, terminal)),
      ),
    );
}
