import { useEffect, useState } from 'react';

import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import type { Params, Reply, WindowMethod } from '../../protocol/requests';
import { useRevision } from '../documents/documents';
import { ask } from './connection';

export interface Answer<Result> {
  reply?: Result;
  fault?: Fault;
  /** Set while the answer is missing, or is that for an earlier revision. */
  pending: boolean;
  /** Of a job that has not answered yet. */
  progress?: Progress;
}

interface Received<Result> extends Omit<Answer<Result>, 'pending'> {
  question: string;
  revision: string;
}

/** The engine's reply, asked for again whenever the document changes. `params` must be JSON. */
export function useReply<M extends WindowMethod>(method: M, params: Params<M>): Answer<Reply<M>> {
  const revision = useRevision(params.document);
  const question = JSON.stringify(params);
  const [received, setReceived] = useState<Received<Reply<M>>>();
  const [progress, onProgress] = useState<Progress>();

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;

    ask(method, JSON.parse(question) as Params<M>, { signal, onProgress }).then(
      (reply) => {
        if (!signal.aborted) setReceived({ question, revision, reply });
      },
      (error: unknown) => {
        const fault = Fault.from(error);
        if (signal.aborted || fault.code === 'engineStopped') return;
        setReceived({ question, revision, fault });
      },
    );
    return () => controller.abort();
  }, [method, question, revision]);

  if (received?.question !== question) return { pending: true, progress };
  return { reply: received.reply, fault: received.fault, pending: received.revision !== revision };
}
