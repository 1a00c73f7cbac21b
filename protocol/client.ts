import { Fault } from './fault';
import type { ClientMessage, EngineMessage, Progress } from './messages';
import type { Method, Params, Reply } from './requests';

export interface RequestOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export type EngineEvent = Extract<EngineMessage, { kind: 'document' | 'closed' }>;

interface Pending {
  resolve(result: unknown): void;
  reject(fault: Fault): void;
  onProgress: RequestOptions['onProgress'];
}

/** The asking end of a connection to the engine, over any kind of port. */
export class EngineClient<Allowed extends Method = Method> {
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private stopped: Fault | undefined;

  constructor(
    private readonly send: (message: ClientMessage) => void,
    private readonly onEvent: (event: EngineEvent) => void,
  ) {}

  /** A cancelled request still settles: a save may have passed the point where it can stop. */
  async request<M extends Allowed>(
    method: M,
    params: Params<M>,
    { signal, onProgress }: RequestOptions = {},
  ): Promise<Reply<M>> {
    if (this.stopped) throw this.stopped;
    if (signal?.aborted) throw new Fault('Cancelled', { code: 'cancelled' });

    const id = ++this.lastId;
    const cancel = (): void => this.send({ kind: 'cancel', id });
    signal?.addEventListener('abort', cancel);
    try {
      return await new Promise<Reply<M>>((resolve, reject) => {
        this.pending.set(id, { resolve, reject, onProgress });
        this.send({ kind: 'request', id, method, params });
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.pending.delete(id);
    }
  }

  receive(message: EngineMessage): void {
    switch (message.kind) {
      case 'reply':
        return this.pending.get(message.id)?.resolve(message.result);
      case 'fault':
        return this.pending.get(message.id)?.reject(Fault.revive(message.fault));
      case 'progress':
        return this.pending.get(message.id)?.onProgress?.(message.progress);
      case 'document':
      case 'closed':
        return this.onEvent(message);
    }
  }

  /** Fails every open and later request, once the other end is gone. */
  stop(): void {
    this.stopped = new Fault('The engine stopped before it answered', { code: 'engineStopped' });
    for (const request of this.pending.values()) request.reject(this.stopped);
  }
}
