import { closeSync, fstatSync, openSync, statSync, type BigIntStats } from 'node:fs';

/**
 * `replaced`: the path now leads elsewhere or nowhere, but the bytes that we hold open are intact.
 * `overwritten`: those bytes themselves have changed.
 */
export type DiskStatus = 'same' | 'replaced' | 'overwritten';

/** Tells one version of a file from another. It leaves out the device, which a reboot may renumber. */
export function versionOf(stats: Pick<BigIntStats, 'ino' | 'size' | 'mtimeNs'>): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeNs}`;
}

export function fileIdOf(stats: BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

export function statIfThere(file: string): BigIntStats | undefined {
  try {
    return statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** A program can put the modification time back, but not the change time. `chmod` and `ln` move that too. */
function wasWrittenQuietly(before: BigIntStats, now: BigIntStats): boolean {
  const explained = (['mode', 'uid', 'gid', 'nlink'] as const).some(
    (key) => before[key] !== now[key],
  );
  return before.ctimeNs !== now.ctimeNs && !explained;
}

/** A file as it was when we opened it. */
export class FileIdentity {
  private readonly descriptor: number;
  private last: BigIntStats;
  private isBeingSaved = false;

  constructor(readonly file: string) {
    this.descriptor = openSync(file, 'r');
    this.last = fstatSync(this.descriptor, { bigint: true });
  }

  get id(): string {
    return fileIdOf(this.last);
  }

  get version(): string {
    return versionOf(this.last);
  }

  /** While a save in place runs, the changes are our own. */
  expectWrites(expected = true): void {
    this.isBeingSaved = expected;
  }

  /** The file has its old bytes again, whatever its times say. */
  accept(): void {
    this.last = fstatSync(this.descriptor, { bigint: true });
  }

  status(): DiskStatus {
    if (this.isBeingSaved) return 'same';

    const now = fstatSync(this.descriptor, { bigint: true });
    if (versionOf(now) !== this.version) return 'overwritten';

    const atPath = statIfThere(this.file);
    if (!atPath || fileIdOf(atPath) !== this.id) return 'replaced';
    if (wasWrittenQuietly(this.last, now)) return 'overwritten';

    this.last = now;
    return 'same';
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
