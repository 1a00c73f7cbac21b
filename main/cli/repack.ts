import type { Command } from 'commander';

import { Fault } from '../../protocol/fault';
import { normalPath } from '../../protocol/path';
import { bytesText, counted } from '../../protocol/quantities';
import { idAt, sizeAt } from '../engine/document/target';
import { compact, repackTo } from '../engine/repack/repack';
import { interruptibly } from './interruptibly';
import { withDocument } from './open';
import { placeIn } from './place';
import { addRepackFlags, requestOf, type RepackFlags } from './repack-flags';
import type { Terminal } from './terminal';

async function repack(
  source: string,
  destination: string,
  flags: RepackFlags,
  terminal: Terminal,
): Promise<void> {
  const [from, to] = [placeIn(source), placeIn(destination)];
  const options = requestOf(flags);
  if (options.storage.compression === 'none' && flags.complevel === undefined)
    terminal.say('warning: Without --complevel nothing is compressed, as in ptrepack.');

  await withDocument(from.file, {}, terminal, (document) =>
    interruptibly(terminal, async (job) => {
      const isOwn = idAt(to.file) === document.state.fileId;
      const isWhole = normalPath(from.path) === '/' && normalPath(to.path) === '/';
      if (isOwn && isWhole && !flags.overwrite)
        throw new Fault('the destination is the source; --overwrite replaces it');
      if (isOwn && !isWhole && flags.overwrite)
        throw new Fault('--overwrite would replace the source with a part of itself');

      const adds = !flags.overwrite && (await sizeAt(to.file)) > 0;
      const request = {
        ...options,
        from: from.path,
        to: to.path,
        adds,
        verifies: flags.verify ?? isOwn,
      };
      const report = await (isOwn && isWhole
        ? compact(document, request, job)
        : repackTo(document, to.file, request, job));

      terminal.progress('');
      for (const warning of report.warnings)
        terminal.say(
          `warning: ${warning}${/ indexes of .* left out/.test(warning) ? ' --propindexes keeps them.' : ''}`,
        );
      if (!flags.verbose) return;

      const { groups, datasets, links, sizeBefore, sizeAfter, isVerified } = report;
      await terminal.print(
        `Copied ${counted(groups, 'group')}, ${counted(datasets, 'dataset')} and ${counted(links, 'link')}`,
      );
      await terminal.print(
        `${bytesText(sizeBefore)} → ${bytesText(sizeAfter)}${isVerified ? ', checked against the source' : ''}`,
      );
    }),
  );
}

export function defineRepack(command: Command, terminal: Terminal): void {
  addRepackFlags(command)
    .description("copy a file or a part of it without its unused space, with ptrepack's flags")
    .argument('<source>', 'FILE or FILE:/path')
    .argument('<destination>', 'FILE or FILE:/path')
    .action((source: string, destination: string, flags: RepackFlags) =>
      repack(source, destination, flags, terminal),
    );
}
