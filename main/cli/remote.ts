/** The flags and the subcommands for data that is elsewhere. */

import { InvalidArgumentError, Option, type Command } from 'commander';

import { isUrl } from '../../protocol/address';
import { Fault } from '../../protocol/fault';
import { bytesText } from '../../protocol/quantities';
import { download } from '../engine/document/download';
import { sizeAt } from '../engine/document/target';
import { makeMaster } from '../engine/master/master';
import { admit, setUsualOptions } from '../engine/remote/access';
import { manageCache } from '../engine/remote/cache';
import { listPlace } from '../engine/remote/objects';
import { interruptibly } from './interruptibly';
import { withDocument } from './open';
import { printable, type Terminal } from './terminal';

interface RemoteFlags {
  anonymous?: boolean;
  profile?: string;
  region?: string;
  endpoint?: string;
  instanceMetadata?: boolean;
}

/** Before the subcommand runs, its addresses take on the flags and give up their secrets. */
export function addRemoteFlags(command: Command): void {
  const flags = [
    new Option('--anonymous', 'send no credentials'),
    new Option('--profile <name>', 'of AWS'),
    new Option('--region <name>', 'of S3'),
    new Option('--endpoint <url>', 'of HSDS, or of a store such as MinIO'),
    new Option(
      '--instance-metadata',
      'take the credentials of the cloud machine that this runs on',
    ),
  ];
  for (const flag of flags) command.addOption(flag.helpGroup('For addresses:'));

  command.hook('preAction', () => {
    const { anonymous, instanceMetadata, profile, region, endpoint } = command.opts<RemoteFlags>();
    setUsualOptions({
      profile,
      region,
      endpoint,
      anon: String(anonymous),
      metadata: String(instanceMetadata),
    });

    const admitted = (word: unknown): unknown =>
      Array.isArray(word)
        ? word.map(admitted)
        : typeof word === 'string' && isUrl(word)
          ? word.replace(/^.*?(?=::\/|$)/s, admit)
          : word;
    command.processedArgs = command.processedArgs.map(admitted);
    if (command.getOptionValue('out') !== undefined)
      command.setOptionValue('out', admitted(command.getOptionValue('out')));
  });
}

export async function printFolder(url: string, asJson: boolean, terminal: Terminal): Promise<void> {
  let next: string | undefined;
  do {
    const page = await listPlace(url, next).catch((error: unknown) => {
      throw Fault.from(error).at(`Cannot list ${url}`);
    });
    for (const entry of page.entries) {
      const { name, size } = entry;
      await terminal.print(
        asJson
          ? JSON.stringify(entry)
          : printable(`${(size === undefined ? '' : bytesText(size)).padStart(10)}  ${name}`),
      );
    }
    next = page.next;
  } while (next !== undefined);
}

export function defineDownload(command: Command, terminal: Terminal): void {
  command
    .description('copy a remote file to a new local one')
    .argument('<url>')
    .argument('<file>')
    .action(async (url: string, file: string) => {
      if ((await sizeAt(file)) > 0)
        throw new Fault(`Cannot download to ${file}: it exists already`);
      await interruptibly(terminal, (job) => download(url, file, job));
    });
}

export function defineMaster(command: Command, terminal: Terminal): void {
  command
    .description('write a file with an external link to each of many files')
    .argument('<pattern>', "in quotes, such as 'run_*.h5'")
    .argument('<file>')
    .option(
      '--virtual <path>',
      'in place of links, a virtual dataset that stacks this dataset of all',
    )
    .action((pattern: string, file: string, { virtual }: { virtual?: string }) =>
      withDocument(pattern, { takesMany: true }, terminal, (document) =>
        interruptibly(terminal, (job) =>
          document.reading((content) => makeMaster(content, file, virtual, job)),
        ),
      ),
    );
}

function byteCount(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmgt]?)b?$/i.exec(text) ?? [];
  if (number === undefined) throw new InvalidArgumentError('It must be a size, such as 500MB.');
  return Math.round(Number(number) * 1000 ** (unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0));
}

export function defineCache(command: Command, terminal: Terminal): void {
  command
    .description('show what is kept on disk of remote files')
    .option('--clear', 'remove all of it')
    .option('--limit <size>', 'keep at most this much from now on, such as 10GB', byteCount)
    .option('--json', 'print one JSON object')
    .action(async (flags: { clear?: boolean; limit?: number; json?: boolean }) => {
      const report = await manageCache(flags);
      if (flags.json) return terminal.print(JSON.stringify(report));

      const { size, limit, folder, objects } = report;
      await terminal.print(`${bytesText(size)} of ${bytesText(limit)} in ${folder}`);
      for (const object of objects)
        await terminal.print(printable(`${bytesText(object.size).padStart(10)}  ${object.url}`));
    });
}
