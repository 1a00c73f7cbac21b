import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';

import type { Secret } from '../../../protocol/address';
import type { EngineClient, EngineEvent, RequestOptions } from '../../../protocol/client';
import type { DocumentState } from '../../../protocol/document';
import { Fault } from '../../../protocol/fault';
import type { remoteRequests } from '../../../protocol/remote';
import type { JournalChoice, Params, Reply } from '../../../protocol/requests';
import { Turns } from '../turns';
import { CrashRecord } from './crash-record';

export interface Engine {
  client: EngineClient;
  kill(): void;
}

export interface EngineListener {
  onEvent: (event: EngineEvent) => void;
  onExit: () => void;
}

type PickedMethod =
  | 'create'
  | 'saveAs'
  | 'exportScript'
  | 'runScript'
  | 'repackTo'
  | 'exportTo'
  | 'offerFiles'
  | 'createSample'
  | Exclude<keyof typeof remoteRequests, 'grant'>;

interface Owner {
  /** An engine runs, and holds every document. */
  ready(): void;
  stopped(): void;
  lost(document: string, fault: Fault): void;
  changed(): void;
}

function isCrash(error: unknown): boolean {
  return error instanceof Fault && error.code === 'engineStopped';
}

/**
 * Keeps an engine running for a window's documents. Restarts always end: one happens only for the
 * sake of a document, each crash counts against a document, and each document has a limit.
 */
export class Supervisor<E extends Engine> {
  readonly documents = new Map<string, DocumentState>();

  private readonly crashes = new CrashRecord();
  /** Files open one at a time, so that a crash while opening has one suspect. */
  private readonly turns = new Turns();
  private engine: E | undefined;
  private secrets: Secret[] = [];
  private restored = false;
  private ended = false;
  private opening: string | undefined;
  private inUse: string | undefined;

  constructor(
    private readonly launch: (listener: EngineListener) => E,
    private readonly owner: Owner,
  ) {
    this.reviveSoon();
  }

  running(): E | undefined {
    return this.restored ? this.engine : undefined;
  }

  document(id: string): DocumentState {
    const state = this.documents.get(id);
    if (!state) throw new Fault('The file is no longer open', { code: 'notFound' });
    return state;
  }

  noteUse(document: string): void {
    this.inUse = document;
  }

  open(file: string, journal?: JournalChoice): Promise<DocumentState> {
    const document = randomUUID();
    return this.turns.take(async () => {
      for (;;) {
        try {
          return await this.load(await this.revive(), document, file, journal);
        } catch (error) {
          if (!isCrash(error)) throw error;
        }
      }
    });
  }

  /** For the requests that name a file which the user has picked. */
  async request<M extends PickedMethod>(
    method: M,
    params: Params<M>,
    options?: RequestOptions,
  ): Promise<Reply<M>> {
    const engine = await this.turns.take(() => this.revive());
    if ('document' in params) this.noteUse(params.document);
    return engine.client.request(method, params, options);
  }

  async grant(secrets: Secret[]): Promise<void> {
    this.secrets = secrets;
    await (await this.turns.take(() => this.revive())).client.request('grant', { secrets });
  }

  /** Waits for a restart under way, since only an engine can erase the recovery log. */
  close(document: string): Promise<void> {
    return this.turns.take(async () => {
      const engine = await this.revive();
      if (this.documents.has(document)) await engine.client.request('close', { document });
    });
  }

  stop(): void {
    this.ended = true;
    this.engine?.kill();
  }

  private async load(
    engine: E,
    document: string,
    file: string,
    journal?: JournalChoice,
  ): Promise<DocumentState> {
    const verdict = this.crashes.verdict(document);
    if (verdict === 'giveUp') {
      throw new Fault(
        `${basename(file)} keeps stopping the engine, even in safe mode, so it is not open`,
      );
    }

    this.opening = document;
    try {
      const safeMode = verdict === 'safeMode';
      return await engine.client.request('open', { document, file, safeMode, journal });
    } finally {
      this.opening = undefined;
    }
  }

  private reviveSoon(): void {
    // Reviving fails only once the window has closed, when nobody is left to tell.
    this.turns.take(() => this.revive()).catch(() => undefined);
  }

  private async revive(): Promise<E> {
    while (!this.engine) {
      if (this.ended) throw new Fault('The window has closed');

      const engine = this.launch({ onEvent: this.onEvent, onExit: this.onExit });
      this.engine = engine;
      await this.restore(engine);
    }
    return this.engine;
  }

  private async restore(engine: E): Promise<void> {
    const { secrets } = this;
    if (secrets.length > 0) engine.client.request('grant', { secrets }).catch(() => undefined);

    for (const { id, file } of [...this.documents.values()]) {
      try {
        await this.load(engine, id, file);
      } catch (error) {
        if (isCrash(error)) return;
        this.documents.delete(id);
        this.owner.lost(id, Fault.from(error));
      }
    }

    this.restored = true;
    this.owner.ready();
  }

  private readonly onEvent = (event: EngineEvent): void => {
    if (event.kind === 'document') this.documents.set(event.state.id, event.state);
    else this.documents.delete(event.document);
    this.owner.changed();
  };

  private readonly onExit = (): void => {
    this.engine = undefined;
    this.restored = false;
    if (this.ended) return;

    const open = [...this.documents.keys()];
    const suspect = this.opening ?? open.find((id) => id === this.inUse) ?? open.at(-1);
    if (suspect !== undefined) this.crashes.blame(suspect);

    this.owner.stopped();
    if (open.length > 0) this.reviveSoon();
  };
}
