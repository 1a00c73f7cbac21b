import { InvalidArgumentError, Option } from 'commander';

import { Fault } from '../../protocol/fault';
import type { JournalChoice } from '../../protocol/requests';
import { Document } from '../engine/document/document';
import { runEdit } from '../engine/edits/run-edit';
import type { Terminal } from './terminal';

export interface OpenFlags {
  allowOutsideStorage?: boolean;
  /** The subcommand reads tables, and so can take many files as one. */
  takesMany?: boolean;
  journal?: JournalChoice | undefined;
}

export function outsideStorageOption(): Option {
  return new Option('--allow-outside-storage', "read external storage outside the file's folder");
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 0 or more.');
}

/** Opens the file for as long as `work` runs. A command keeps no recovery log: it saves all or nothing. */
export async function withDocument(
  file: string,
  flags: OpenFlags,
  terminal: Terminal,
  work: (document: Document) => Promise<void>,
): Promise<void> {
  const outsideStorage = flags.allowOutsideStorage ?? false;
  const options = { id: file, safeMode: false, recoveryFolder: undefined, outsideStorage, runEdit };
  const document = await Document.open(file, { ...options, journal: flags.journal });

  try {
    const { fileCount, notices } = document.state;
    if (fileCount && !flags.takesMany)
      throw new Fault(`${file} is a pattern, and this command takes one file`);
    for (const notice of notices.filter(({ kind }) => kind !== 'readOnly'))
      terminal.say(`warning: ${notice.message}`);
    await work(document);
  } finally {
    await document.close();
  }
}
