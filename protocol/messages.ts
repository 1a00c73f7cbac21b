import { z } from 'zod';

import type { DocumentState } from './document';
import type { FaultData } from './fault';
import type { Entry } from './object';

export const clientMessageSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('request'), id: z.int(), method: z.string(), params: z.unknown() }),
  z.object({ kind: z.literal('cancel'), id: z.int() }),
]);

export type ClientMessage = z.infer<typeof clientMessageSchema>;

export interface Progress {
  done: number;
  /** `null` where it cannot be known beforehand. */
  total: number | null;
  unit: 'bytes' | 'cells' | 'objects' | 'rows';
  /** The output is written, and now on its way to a store. */
  isUpload?: boolean;
  /** What `find` has found since its last report. */
  matches?: Entry[];
  /** How many rows of a running `select` can be read. */
  found?: number;
}

export type EngineMessage =
  | { kind: 'reply'; id: number; result: unknown }
  | { kind: 'fault'; id: number; fault: FaultData }
  | { kind: 'progress'; id: number; progress: Progress }
  /** Sent to every client when a document opens or changes, before the reply that caused it. */
  | { kind: 'document'; state: DocumentState }
  | { kind: 'closed'; document: string };
