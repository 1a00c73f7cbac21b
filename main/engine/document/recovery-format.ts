/** What the recovery log holds. docs/formats.md describes it; a change needs a new version. */

import { z } from 'zod';

import { editSchema } from '../../../protocol/edit';
import { parseCommand, printCommand } from '../../../protocol/script';
import { spanSchema } from '../../../protocol/view';
import { addon, native } from '../hdf5/native/addon';
import type { HistoryState, Step } from './history';
import {
  damaged,
  entryIn,
  jsonRecord,
  readRecords,
  type FileRecord,
  type RecordFormat,
} from './record-file';

export const RECOVERY_FORMAT: RecordFormat = {
  name: 'recovery log',
  magic: 'H5DSKLOG',
  version: 1,
};

const PAGES = 2;
const PAGE_RECORD_SIZE = 8 + 4096;
const PAGES_PER_RECORD = 1024;

const count = z.int().nonnegative();

const stepSchema = z.object({
  kind: z.literal('step'),
  edit: z.string(),
  description: z.string(),
  paths: z.array(z.string()),
  cells: z.array(
    z.object({ path: z.string(), index: z.array(z.number()), leaf: z.string().optional() }),
  ),
  area: z.object({ rows: z.array(spanSchema), columns: z.array(z.number()) }).optional(),
  movesCells: z.boolean().optional(),
  floor: count,
  length: count,
  pageCount: count,
});

const entrySchema = z.discriminatedUnion('kind', [
  /** The first `bridge` + `steps` steps after it are the History at the time. */
  z.object({
    kind: z.literal('start'),
    file: z.string(),
    version: z.string(),
    bridge: count,
    steps: count,
    anchor: count,
    position: count,
  }),
  stepSchema,
  z.object({ kind: z.literal('go'), position: count }),
  /** A file of this version holds the edits. */
  z.object({ kind: z.literal('saving'), version: z.string() }),
]);

type Entry = z.infer<typeof entrySchema>;

export function entryRecord(entry: Entry): FileRecord {
  return jsonRecord(entry);
}

export function* stepRecords({
  edit,
  layer,
  description,
  paths,
  cells = [],
  area,
  movesCells,
}: Step): Generator<FileRecord> {
  const { floor, length, pageCount } = layer;
  yield entryRecord({
    kind: 'step',
    edit: printCommand(edit),
    description,
    paths,
    cells,
    area,
    movesCells,
    floor,
    length,
    pageCount,
  });

  for (let first = 0; first < pageCount; first += PAGES_PER_RECORD) {
    yield { kind: PAGES, body: layer.exportPages(first, PAGES_PER_RECORD) };
  }
}

export function* startRecords(
  file: string,
  version: string,
  state: HistoryState,
): Generator<FileRecord> {
  const { bridge, steps, anchor, position } = state;
  yield entryRecord({
    kind: 'start',
    file,
    version,
    bridge: bridge.length,
    steps: steps.length,
    anchor,
    position,
  });
  for (const step of [...bridge, ...steps]) yield* stepRecords(step);
}

export type LogEvent = Exclude<Entry, { kind: 'step' }> | { kind: 'step'; step: Step };

/** The log's entries. A step comes only once all of its pages have. */
export async function* readLog(path: string): AsyncGenerator<LogEvent> {
  let open: { step: Step; pageCount: number } | undefined;

  for await (const { kind, body } of readRecords(path, RECOVERY_FORMAT)) {
    if (kind === PAGES) {
      if (body.length % PAGE_RECORD_SIZE !== 0) throw damaged(path, RECOVERY_FORMAT);
      native(() => open?.step.layer.importPages(body));
    } else {
      const entry = entryIn(body, entrySchema);
      if (!entry) throw damaged(path, RECOVERY_FORMAT);
      if (entry.kind === 'step') open = { step: emptyStep(entry), pageCount: entry.pageCount };
      else yield entry;
    }

    if (open && open.step.layer.pageCount === open.pageCount) {
      yield { kind: 'step', step: open.step };
      open = undefined;
    }
  }
}

function emptyStep({ edit, floor, length, ...rest }: z.infer<typeof stepSchema>): Step {
  const { description, paths, cells, area, movesCells } = rest;
  const layer = new (addon().Layer)(floor, length);
  return {
    edit: editSchema.parse(parseCommand(edit)),
    description,
    paths,
    cells,
    area,
    movesCells,
    layer,
  };
}
