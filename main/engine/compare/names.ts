import { childPath } from '../../../protocol/path';
import type { Hdf5Object } from '../hdf5/object';
import type { Job } from '../jobs/job';
import type { Names } from './comparison';

/**
 * An object with several links is known by the first in natural order, which two files agree on
 * however they store their groups. What lies below `top` is known by its path below `as`.
 */
export function namesFrom(top: Hdf5Object, as: string, job: Job): Names {
  const gather = async (): Promise<Map<number, string>> => {
    const source = await top.source();
    const names = new Map<number, string>();
    const waiting: [path: string, name: string][] = [
      ['/', '/'],
      [top.place.path, as],
    ];

    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const [path, name] = next;
      if (path !== '/' && (await source.link(path))?.kind !== 'hard') continue;
      const header = await source.header(path).catch(() => undefined);
      if (!header || names.has(header.address)) continue;

      names.set(header.address, name);
      const members = header.kind === 'group' ? await source.memberNames(path, 'natural') : [];
      for (const member of members.toReversed())
        waiting.push([childPath(path, member), childPath(name, member)]);
      await job.pause();
    }
    return names;
  };

  let known: Promise<Map<number, string>> | undefined;
  return () => (known ??= gather());
}
