import { realpathSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { Fault } from '../../../protocol/fault';
import type { JournalChoice } from '../../../protocol/requests';
import { addon, native } from '../hdf5/native/addon';
import { systemFault } from '../hdf5/system-fault';
import { statIfThere } from './file-identity';
import { journalBlocks, journalOf, readSeal, retireJournal, type Seal } from './journal';
import { finish, rollBack } from './patch-file';

/** `foreign`: some byte is neither the old one nor the new one. */
async function stateOf(
  file: string,
  handle: FileHandle,
  seal: Seal,
): Promise<'new' | 'torn' | 'foreign'> {
  const { size } = await handle.stat();
  const { oldLength, newLength } = seal;
  if (size < Math.min(oldLength, newLength) || size > Math.max(oldLength, newLength))
    return 'foreign';

  let [isOld, isNew] = [true, size >= newLength];
  for await (const { offset, old, fresh } of journalBlocks(file)) {
    const { buffer: now } = await handle.read(Buffer.alloc(old.length), 0, old.length, offset);
    const [wasKept, wasWritten] = [now.equals(old), now.equals(fresh)];
    if (!wasKept && !wasWritten && now.some((byte, at) => byte !== old[at] && byte !== fresh[at])) {
      return 'foreign';
    }
    isOld &&= wasKept;
    isNew &&= wasWritten;
  }

  // Once the file has been cut, there is no way back.
  if (size < oldLength) return isNew ? 'new' : 'foreign';
  return isNew && !isOld ? 'new' : 'torn';
}

async function mend(file: string, choice: JournalChoice | undefined): Promise<string | undefined> {
  const seal = choice === 'keep' ? undefined : await readSeal(file);
  if (!seal) return retireJournal(file).then(() => undefined);

  const handle = await open(file, 'r+');
  try {
    const state = await stateOf(file, handle, seal);
    if (state === 'new') {
      await finish(file, handle, seal);
      return 'The last save was interrupted at its very end. It is complete now.';
    }
    if (state === 'foreign' && choice !== 'rollBack') {
      const message = 'another program has written the file since, so rolling back could damage it';
      throw new Fault(message, { code: 'interruptedSave' });
    }
    await rollBack(file, handle, seal);
    return 'The last save was interrupted. The file is again as it was before it.';
  } finally {
    await handle.close();
  }
}

/** Makes a file whole whose save in place was cut off. Gives what the user should know of that. */
export async function mendInterruptedSave(
  path: string,
  choice?: JournalChoice,
): Promise<string | undefined> {
  const stats = statIfThere(path);
  const file = stats?.isFile() ? realpathSync(path) : undefined;
  const journal = file === undefined ? undefined : statIfThere(journalOf(file));
  if (file === undefined || !journal) return undefined;

  try {
    // In a shared folder, anyone can put a file of that name beside another's.
    const isTrusted = [stats?.uid, 0n, BigInt(process.geteuid?.() ?? 0)].includes(journal.uid);
    if (!isTrusted && !choice) {
      throw new Fault(`its journal ${journalOf(file)} belongs to another user`, {
        code: 'interruptedSave',
      });
    }

    const disk = native(() => new (addon().Disk)(file));
    try {
      if (disk.lock('exclusive')) return await mend(file, choice);
      throw new Fault(
        'another program has the file open and locked; close it there, and try again',
      );
    } finally {
      disk.close();
    }
  } catch (error) {
    throw systemFault(error).at('a save of it is unfinished');
  }
}
