import { Fault } from '../../protocol/fault';

/** More would only queue up in the engine, for places that a fast scroll has already left. */
const MAX_IN_FLIGHT = 4;

export interface PageRequest<Content> {
  key: string;
  revision: string;
  load(signal: AbortSignal): Promise<Content>;
}

export interface Page<Content> {
  revision: string;
  content?: Content;
  fault?: Fault;
}

/**
 * The pages of something too large to read whole. It loads those that are wanted now, cancels the
 * rest, and forgets the least recently wanted. A page of an old revision is given out only while
 * it has stayed on screen, to bridge the moment until its successor arrives.
 */
export class PageCache<Content> {
  private readonly pages = new Map<string, Page<Content>>();
  private readonly loading = new Map<PageRequest<Content>, AbortController>();
  private idlers: (() => void)[] = [];
  private readonly listeners = new Set<() => void>();
  private wanted = new Map<string, PageRequest<Content>>();
  private changes = 0;

  constructor(private readonly limit: number) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly version = (): number => this.changes;

  get(key: string, revision: string): Page<Content> | undefined {
    const page = this.pages.get(key);
    return page?.revision === revision || this.wanted.has(key) ? page : undefined;
  }

  /** Replaces what is wanted. Earlier requests load first. */
  want(requests: PageRequest<Content>[]): void {
    for (const { key, revision } of requests) {
      const page = this.get(key, revision);
      this.pages.delete(key);
      if (page) this.pages.set(key, page);
    }
    this.wanted = new Map(requests.map((request) => [request.key, request]));

    for (const [{ key, revision }, controller] of this.loading) {
      if (this.wanted.get(key)?.revision !== revision) controller.abort();
    }
    this.loadMore();
  }

  /** Resolves once nothing is loading. */
  async idle(): Promise<void> {
    if (this.loading.size > 0) await new Promise<void>((resolve) => this.idlers.push(resolve));
  }

  private isUnderWay({ key, revision }: PageRequest<Content>): boolean {
    return [...this.loading].some(
      ([other, { signal }]) => other.key === key && other.revision === revision && !signal.aborted,
    );
  }

  private loadMore(): void {
    for (const request of this.wanted.values()) {
      if (this.loading.size >= MAX_IN_FLIGHT) return;

      const isCurrent = this.pages.get(request.key)?.revision === request.revision;
      if (!isCurrent && !this.isUnderWay(request)) void this.load({ ...request });
    }
  }

  private async load(request: PageRequest<Content>): Promise<void> {
    const { key, revision } = request;
    const controller = new AbortController();
    this.loading.set(request, controller);

    const outcome: Omit<Page<Content>, 'revision'> = await request.load(controller.signal).then(
      (content) => ({ content }),
      (error: unknown) => ({ fault: Fault.from(error) }),
    );
    this.loading.delete(request);

    // The next engine brings a new revision, and with it new requests.
    if (outcome.fault?.code !== 'engineStopped') {
      if (!controller.signal.aborted) this.store(key, { revision, ...outcome });
      this.loadMore();
    }

    if (this.loading.size === 0) for (const resume of this.idlers.splice(0)) resume();
  }

  private store(key: string, page: Page<Content>): void {
    this.pages.set(key, page);
    for (const oldest of this.pages.keys()) {
      if (this.pages.size <= this.limit) break;
      if (!this.wanted.has(oldest)) this.pages.delete(oldest);
    }

    this.changes++;
    for (const listener of this.listeners) listener();
  }
}
