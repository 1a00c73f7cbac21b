import { z } from 'zod';

import { Fault } from '../../protocol/fault';
import { clientMessageSchema, type EngineMessage } from '../../protocol/messages';
import { requests, windowRequests, type Method, type Params } from '../../protocol/requests';
import { handlers } from './handlers';
import { Job } from './jobs/job';
import { Workspace } from './workspace';

/** The host may name paths on disk. A window may only use what the host has opened. */
export type Role = 'host' | 'window';

export interface Connection {
  receive(message: unknown): void;
  /** Cancels what the client still has running. */
  close(): void;
}

type Send = (message: EngineMessage) => void;

/** The engine behind any number of connections. It knows nothing of the ports that carry them. */
export class Server {
  readonly workspace: Workspace;
  private readonly clients = new Set<Send>();

  constructor(recoveryFolder: string | undefined) {
    this.workspace = new Workspace(recoveryFolder, (event) =>
      this.clients.forEach((send) => send(event)),
    );
  }

  connect(role: Role, send: Send): Connection {
    const running = new Map<number, AbortController>();
    this.clients.add(send);
    for (const state of this.workspace.states) send({ kind: 'document', state });

    const answer = async (id: number, method: string, params: unknown): Promise<void> => {
      const controller = new AbortController();
      const job = new Job(controller.signal, (progress) =>
        send({ kind: 'progress', id, progress }),
      );
      running.set(id, controller);
      try {
        send({ kind: 'reply', id, result: await this.handle(allowed(role, method), params, job) });
      } catch (error) {
        send({ kind: 'fault', id, fault: Fault.from(error).toData() });
      } finally {
        running.delete(id);
      }
    };

    return {
      receive: (data) => {
        const message = clientMessageSchema.safeParse(data).data;
        if (message?.kind === 'cancel') running.get(message.id)?.abort();
        if (message?.kind === 'request') void answer(message.id, message.method, message.params);
      },
      close: () => {
        this.clients.delete(send);
        running.forEach((controller) => controller.abort());
      },
    };
  }

  private handle<M extends Method>(method: M, params: unknown, job: Job): Promise<unknown> {
    const parsed = requests[method].params.safeParse(params);
    if (!parsed.success) throw new Fault(`Bad request ${method}: ${z.prettifyError(parsed.error)}`);
    return handlers[method](parsed.data as Params<M>, job, this.workspace);
  }
}

function allowed(role: Role, method: string): Method {
  if (Object.hasOwn(role === 'host' ? requests : windowRequests, method)) return method as Method;
  throw new Fault(`The engine takes no request ${JSON.stringify(method)} from a ${role}`);
}
