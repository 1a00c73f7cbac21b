/** The requests about data that is elsewhere. Only the main process may make them. */

import { z } from 'zod';

import { listingSchema, secretSchema } from './address';

export const cacheChangeSchema = z.object({
  clear: z.boolean().optional(),
  limit: z.int().nonnegative().optional(),
});

const cacheReportSchema = z.object({
  folder: z.string(),
  limit: z.number(),
  size: z.number(),
  objects: z.array(z.object({ url: z.string(), size: z.number() })),
});

export const remoteRequests = {
  grant: { params: z.object({ secrets: z.array(secretSchema) }), reply: z.null() },
  listPlace: {
    params: z.object({ url: z.string(), next: z.string().optional() }),
    reply: listingSchema,
  },
  /** The size of the object, if there is one. */
  sizeAt: { params: z.object({ url: z.string() }), reply: z.number().nullable() },
  /** A job. */
  download: { params: z.object({ url: z.string(), file: z.string() }), reply: z.null() },
  manageCache: { params: cacheChangeSchema, reply: cacheReportSchema },
  /** A job, for a document of many files. With `virtual`, a virtual dataset of that path; else a link to each file. */
  makeMaster: {
    params: z.object({ document: z.string(), file: z.string(), virtual: z.string().optional() }),
    reply: z.null(),
  },
};

export type CacheReport = z.infer<typeof cacheReportSchema>;
