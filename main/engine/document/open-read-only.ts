/** What has no bytes of one file beneath it, and so takes no edits. */

import { LRUCache } from 'lru-cache';

import { nameIn } from '../../../protocol/address';
import type { Notice } from '../../../protocol/document';
import { Fault } from '../../../protocol/fault';
import { counted } from '../../../protocol/quantities';
import { Content, type Many } from '../hdf5/content';
import { systemFault } from '../hdf5/system-fault';
import { HsdsSource } from '../remote/hsds/source';
import type { Matched } from '../remote/patterns';
import { fixedIdentity } from './open-remote';
import type { Opened } from './opened';
import { Shared } from './shared';

const MOST_OPEN = 16;

function readOnly(file: string, message: string, failure: () => string | null) {
  const restriction: Notice = { kind: 'readOnly', message };
  return {
    ...{ file, restriction, failure, identity: fixedIdentity(file, '', failure) },
    editableSnapshot: () => undefined,
    markOn: () => undefined,
    lock: () => undefined,
  };
}

export async function openDomain(url: string): Promise<Opened> {
  const source = await HsdsSource.open(url);
  return {
    ...readOnly(url, 'A domain of HSDS is read-only here.', () => source.client.failure),
    reader: 'native',
    source: () => Promise.resolve(source),
    close: () => undefined,
  };
}

interface Member {
  opened: Opened;
  content: Content;
  close: () => void;
}

/** Only the files that were used last stay open. One that comes back must be as it was. */
class ManyFiles implements Many {
  failure: string | null = null;
  private readonly versions = new Map<string, string>();
  private readonly members = new LRUCache<string, Promise<Shared<Member>>>({
    max: MOST_OPEN,
    dispose: (opening) => void opening.then((member) => member.release()).catch(() => undefined),
  });

  constructor(
    readonly files: Many['files'],
    private readonly open: (file: string) => Promise<Opened>,
  ) {}

  async hold(file: string): ReturnType<Many['hold']> {
    const opening = this.members.get(file) ?? this.member(file);
    // The hold is taken before any release that a later opening may bring about.
    const holding = opening.then((member) => member.hold());
    this.members.set(file, opening);

    const member = await holding.catch((error: unknown) => {
      this.members.delete(file);
      throw systemFault(error).at(nameIn(file));
    });
    const { opened, content } = member.value;
    const release = (): void => {
      const isSame =
        opened.identity.status() === 'same' && this.versions.get(file) === opened.identity.version;
      if (!isSame)
        this.failure ??= `${nameIn(file)}: ${opened.failure?.() ?? 'the file has changed since it was opened'}`;
      member.release();
      if (this.failure !== null) throw new Fault(this.failure);
    };
    return { content, release };
  }

  close(): void {
    this.members.clear();
  }

  private async member(file: string): Promise<Shared<Member>> {
    const opened = await this.open(file);
    try {
      const content = new Content(opened.file, await opened.source(undefined), {
        reader: opened.reader,
        outsideStorage: false,
      });
      if (!this.versions.has(file)) this.versions.set(file, opened.identity.version);
      return new Shared({ opened, content, close: () => (content.close(), opened.close()) });
    } catch (error) {
      opened.close();
      throw error;
    }
  }
}

export async function openMany(
  { pattern, files }: Matched,
  open: (file: string) => Promise<Opened>,
): Promise<Opened> {
  const [first, many] = [await open(files[0].file), new ManyFiles(files, open)];
  const message = `${counted(files.length, 'file')} as one, read-only. Each table has the rows of all, and all else is that of ${files[0].name}.`;
  return {
    ...readOnly(pattern, message, () => many.failure ?? first.failure?.() ?? null),
    many,
    reader: first.reader,
    source: () => first.source(undefined),
    close: () => (many.close(), first.close()),
  };
}
