import { z } from 'zod';

/** What is not given stays as it is. Any of the first three replaces a dataset's other filters. */
export const storageChoiceSchema = z.object({
  /** As the `convert` edit takes it: `none`, `gzip 5`, `blosc:zstd 5`. */
  compression: z.string().optional(),
  /** With a compression, bytes are shuffled unless this says otherwise. */
  shuffle: z.enum(['none', 'bytes', 'bits']).optional(),
  checksum: z.boolean().optional(),
  chunks: z.union([z.literal('auto'), z.array(z.int().positive())]).optional(),
});

export const repackOptionsSchema = z.object({
  storage: storageChoiceSchema,
  /** For the datasets at or below a path, in place of `storage`. The nearest counts. */
  exceptions: z.array(z.object({ path: z.string(), storage: storageChoiceSchema })),
  keepsIndexes: z.boolean(),
  verifies: z.boolean(),
});

export const repackReportSchema = z.object({
  sizeBefore: z.number(),
  sizeAfter: z.number(),
  groups: z.number(),
  datasets: z.number(),
  links: z.number(),
  isVerified: z.boolean(),
  warnings: z.array(z.string()),
});

/** What a compression would make of the file, judging by a sample of its chunks. */
export const codecTrialSchema = z.object({
  /** `null` keeps the filters that there are. */
  compression: z.string().nullable(),
  size: z.number(),
  /** Bytes of values a second, on one core. */
  writeSpeed: z.number().nullable(),
  readSpeed: z.number().nullable(),
  /** The programs that read it without a plugin. */
  readers: z.string(),
});

const usageFields = z.object({
  path: z.string(),
  kind: z.enum(['group', 'table', 'index', 'dataset', 'datatype']),
  /** These four hold all that lies below the object. Values as stored, and decoded. */
  stored: z.number(),
  logical: z.number(),
  metadata: z.number(),
  /** All of the PyTables indexes, which the other three leave out. */
  indexes: z.number(),
  filters: z.string().optional(),
  error: z.string().optional(),
});

export interface Usage extends z.infer<typeof usageFields> {
  /** The largest first. */
  members: Usage[];
}

const usageSchema: z.ZodType<Usage> = usageFields.extend({
  members: z.lazy(() => z.array(usageSchema)),
});

export const diskUsageSchema = z.object({
  fileSize: z.number(),
  /** About what a repack would win back. */
  reclaimable: z.number(),
  root: usageSchema,
});

export function totalOf({ stored, metadata, indexes }: Usage): number {
  return stored + metadata + indexes;
}

export type StorageChoice = z.infer<typeof storageChoiceSchema>;
export type RepackOptions = z.infer<typeof repackOptionsSchema>;
export type RepackReport = z.infer<typeof repackReportSchema>;
export type CodecTrial = z.infer<typeof codecTrialSchema>;
export type DiskUsage = z.infer<typeof diskUsageSchema>;
