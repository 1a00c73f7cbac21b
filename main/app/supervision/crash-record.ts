const SAFE_MODE_AFTER = 2;
const GIVE_UP_AFTER = 4;

/** How often each document has stopped the engine, and what follows from that. */
export class CrashRecord {
  private readonly counts = new Map<string, number>();

  blame(document: string): void {
    this.counts.set(document, (this.counts.get(document) ?? 0) + 1);
  }

  verdict(document: string): 'normal' | 'safeMode' | 'giveUp' {
    const count = this.counts.get(document) ?? 0;
    if (count >= GIVE_UP_AFTER) return 'giveUp';
    return count >= SAFE_MODE_AFTER ? 'safeMode' : 'normal';
  }
}
