import { useEffect, useState } from 'react';

import { Fault } from '../../protocol/fault';
import type { Params } from '../../protocol/requests';
import { useRevision } from '../documents/documents';
import { ask } from '../engine/connection';

const TYPING_PAUSE_MS = 400;

/** What the engine finds wrong with a text, once typing has paused. `params` must be JSON. */
export function useMistake<M extends 'checkFilter' | 'checkSql'>(
  method: M,
  params: Params<M>,
  text: string,
): Fault | undefined {
  const question = text.trim() === '' ? undefined : JSON.stringify(params);
  const revision = useRevision(params.document);
  const [found, setFound] = useState<{ question: string; fault?: Fault }>();

  useEffect(() => {
    if (question === undefined) return undefined;

    const controller = new AbortController();
    const { signal } = controller;
    const settle = (fault?: Fault): unknown => signal.aborted || setFound({ question, fault });
    const timer = setTimeout(() => {
      ask(method, JSON.parse(question) as Params<M>, { signal }).then(
        () => settle(),
        (error: unknown) => settle(Fault.from(error)),
      );
    }, TYPING_PAUSE_MS);

    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [method, question, revision]);

  return found?.question === question ? found?.fault : undefined;
}
