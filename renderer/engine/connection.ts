import { create } from 'zustand';

import { EngineClient, type EngineEvent, type RequestOptions } from '../../protocol/client';
import type { EngineMessage } from '../../protocol/messages';
import type { Params, Reply, WindowMethod } from '../../protocol/requests';
import { host } from '../host/host';

type Client = EngineClient<WindowMethod>;

export const useEngine = create<{ status: 'running' | 'restarting' | 'restarted' }>(() => ({
  status: 'running',
}));

let client: Client | undefined;
let waiting: ((client: Client) => void)[] = [];
let connections = 0;
let lastUsed: string | undefined;

export function connectEngine(port: MessagePort, onEvent: (event: EngineEvent) => void): void {
  const connection = ++connections;
  const next = new EngineClient<WindowMethod>(
    (message) => port.postMessage(message),
    (event) => {
      // Reads that the last engine left unanswered are asked again when the revision changes.
      if (event.kind === 'document') event.state.revision += `/${connection}`;
      onEvent(event);
    },
  );
  port.onmessage = ({ data }: MessageEvent<EngineMessage>) => next.receive(data);

  client?.stop();
  client = next;
  for (const resume of waiting) resume(next);
  waiting = [];

  if (useEngine.getState().status === 'restarting') useEngine.setState({ status: 'restarted' });
}

export function disconnectEngine(): void {
  client?.stop();
  client = undefined;
  useEngine.setState({ status: 'restarting' });
}

/** Asks the engine, waiting for it if it is starting. */
export async function ask<M extends WindowMethod>(
  method: M,
  params: Params<M>,
  options?: RequestOptions,
): Promise<Reply<M>> {
  const connected = client ?? (await new Promise<Client>((resolve) => waiting.push(resolve)));

  if (params.document !== lastUsed) void host.noteUse({ document: params.document });
  lastUsed = params.document;

  return connected.request(method, params, options);
}
