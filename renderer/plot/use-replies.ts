import { useEffect, useRef, useState } from 'react';

import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import type { Params, Reply, WindowMethod } from '../../protocol/requests';
import { useDocuments } from '../documents/documents';
import { ask } from '../engine/connection';

export const ZOOMING_MS = 80;

export interface Replies<M extends WindowMethod> {
  /** The last that came, with what they answer. They stay while the next are on their way. */
  replies: Reply<M>[];
  asked: Params<M>[];
  fault?: Fault | undefined;
  pending: boolean;
  progress?: Progress | undefined;
}

/** Asks again whenever the questions or their documents change, but while they keep changing, only after `delay`. */
export function useReplies<M extends WindowMethod>(
  method: M,
  questions: Params<M>[],
  delay = 0,
): Replies<M> {
  const revisions = useDocuments(({ documents }) =>
    questions.map(({ document }) => documents.find(({ id }) => id === document)?.revision).join(),
  );
  const json = JSON.stringify(questions);
  const key = method + json + revisions;
  const [last, setLast] = useState<Omit<Replies<M>, 'pending'> & { key: string }>({
    replies: [],
    asked: [],
    key: '',
  });
  const [progress, onProgress] = useState<Progress>();
  const changedAt = useRef(-Infinity);

  useEffect(() => {
    const controller = new AbortController();
    const [{ signal }, asked] = [controller, JSON.parse(json) as Params<M>[]];
    function start(): void {
      Promise.all(asked.map((params) => ask(method, params, { signal, onProgress }))).then(
        (replies) => signal.aborted || (setLast({ replies, asked, key }), onProgress(undefined)),
        (error: unknown) => {
          const fault = Fault.from(error);
          if (!signal.aborted && fault.code !== 'engineStopped' && fault.code !== 'stale')
            setLast({ replies: [], asked: [], fault, key });
        },
      );
    }

    const timer = setTimeout(start, performance.now() - changedAt.current < 3 * delay ? delay : 0);
    changedAt.current = performance.now();
    return () => (clearTimeout(timer), controller.abort());
  }, [method, json, key, delay]);

  return { ...last, pending: last.key !== key, progress: last.key === key ? undefined : progress };
}
