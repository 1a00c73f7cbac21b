import picomatch from 'picomatch';

import { valueText } from '../../../protocol/cell';
import type { Progress } from '../../../protocol/messages';
import type { Entry } from '../../../protocol/object';
import { childPath, displayName } from '../../../protocol/path';
import { MAX_MATCHES, type Reply } from '../../../protocol/requests';
import type { Content } from '../hdf5/content';
import { identityOf, type Group } from '../hdf5/object';
import type { Header, Source } from '../hdf5/source';
import { decodeAll } from '../hdf5/values/decode';
import type { Job } from '../jobs/job';
import { entryOf, groupAt, memberEntry } from './entry';

type TextTest = (text: string) => boolean;

/** Part of the text, or all of it where the pattern has `*`, `?` or `[`. Case is ignored. */
function textTest(pattern: string): TextTest {
  const lower = pattern.toLowerCase();
  const contains: TextTest = (text) => text.toLowerCase().includes(lower);
  if (!/[*?[]/.test(pattern)) return contains;

  const options = {
    nocase: true,
    dot: true,
    nonegate: true,
    noextglob: true,
    nobrace: true,
    windows: false,
  };
  const glob = picomatch(pattern, { ...options, bash: !pattern.includes('/') });
  return (text) => glob(text) || contains(text);
}

/** A pattern with a slash is held against the whole path. */
function nameTest(query: string): (name: string, parent: string) => boolean {
  const test = textTest(query);
  if (!query.includes('/')) return (name) => test(displayName(name));

  return (name, parent) => {
    const path = displayName(childPath(parent, name));
    return test(path) || test(path.slice(1));
  };
}

function attributeTest(query: string): (source: Source, path: string) => Promise<boolean> {
  const [, name = '', value] = /^@([^=]*)(?:=(.*))?$/s.exec(query) ?? [];
  const isName = textTest(name.trim());
  const isValue =
    value === undefined ? undefined : textTest(value.trim().replace(/^"(.*)"$/s, '$1'));

  return async (source, path) => {
    for (const attribute of (await source.attributeNames(path)).filter(isName)) {
      if (!isValue) return true;
      const stored = await source.readAttribute(path, attribute).catch(() => undefined);
      if (stored && isValue(valueText(decodeAll(stored.elements, stored.shape)))) return true;
    }
    return false;
  };
}

/** Links are matched by name but not followed, and a group is entered once, so every search ends. */
class Search {
  private readonly entered = new Set<string>();
  private readonly hasName: ReturnType<typeof nameTest> | undefined;
  private readonly hasAttribute: ReturnType<typeof attributeTest> | undefined;
  private fresh: Entry[] = [];
  private looked = 0;
  matches = 0;

  constructor(
    query: string,
    private readonly job: Job,
  ) {
    if (query.startsWith('@')) this.hasAttribute = attributeTest(query);
    else this.hasName = nameTest(query);
  }

  get isFull(): boolean {
    return this.matches >= MAX_MATCHES;
  }

  async run(root: Group): Promise<void> {
    this.entered.add(root.identity);
    if (await this.hasAttribute?.(await root.source(), '/')) this.add(await entryOf(root, false));

    const waiting = ['/'];
    for (const path of waiting) {
      if (this.isFull) break;
      // A damaged group hides its own members, and no others.
      const group = await groupAt(root.content, path).catch(() => undefined);
      const names = (await group?.memberNames().catch(() => undefined)) ?? [];
      if (!group) continue;

      // Names cost nothing more, so their matches come before any member is opened.
      await this.matchNames(group, names);
      await this.openMembers(group, names, waiting);
    }
    this.job.report(this.progress());
  }

  private async matchNames(group: Group, names: readonly string[]): Promise<void> {
    for (const [at, name] of this.hasName ? names.entries() : []) {
      if (this.isFull) return;
      const isMatch = this.hasName?.(name, group.path);
      if (isMatch) this.add(await memberEntry(group, name, false));
      if (isMatch || at % 1000 === 0) await this.pause();
    }
  }

  private async openMembers(
    group: Group,
    names: readonly string[],
    waiting: string[],
  ): Promise<void> {
    const source = await group.source();

    for (const name of names) {
      if (this.isFull) return;
      const path = childPath(group.path, name);
      const header = await hardHeader(source, path);
      this.looked++;

      const identity =
        header?.kind === 'group' ? identityOf(group.place, header.address) : undefined;
      if (identity !== undefined && !this.entered.has(identity)) {
        this.entered.add(identity);
        waiting.push(path);
      }
      if (header?.attributeCount && (await this.hasAttribute?.(source, path).catch(() => false))) {
        this.add(await memberEntry(group, name, false));
      }
      await this.pause();
    }
  }

  private add(entry: Entry): void {
    this.fresh.push(entry);
    this.matches++;
  }

  private pause(): Promise<void> {
    return this.job.pause(() => this.progress());
  }

  private progress(): Progress {
    const matches = this.fresh;
    this.fresh = [];
    return { done: this.looked, total: null, unit: 'objects', matches };
  }
}

async function hardHeader(source: Source, path: string): Promise<Header | undefined> {
  try {
    return (await source.link(path))?.kind === 'hard' ? await source.header(path) : undefined;
  } catch {
    return undefined;
  }
}

export async function find(content: Content, query: string, job: Job): Promise<Reply<'find'>> {
  const search = new Search(query, job);
  await search.run(await groupAt(content, '/'));
  return { matches: search.matches, complete: !search.isFull };
}
