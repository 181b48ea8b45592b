// The `start` key of a campaign file: the files to start from, and how each is to be read.
import { z } from 'zod';
import { MAX_DIM } from '../model/choices.ts';
import { MAX_OWN_STARTS } from '../model/own-start.ts';

const letters = z.array(z.string().max(1)).max(MAX_DIM);

/** But for `file`, these are the flags by which `import` reads one. */
export const startFileSchema = z.strictObject({
  file: z.string('must be the path of a file, as in {file: u.npy}.').min(1).max(1000),
  array: z.string().max(1000).optional(),
  frame: z.int('must be "last", or a whole number counted from 0.').optional(),
  axes: letters.optional(),
  shape: z.array(z.int().min(1)).max(MAX_DIM).optional(),
  endpoint: z.boolean().optional(),
  endpointAlong: letters.optional(),
  ghostLayers: z.array(z.int().min(0)).max(MAX_DIM).optional(),
  origin: z.array(z.number()).min(1).max(MAX_DIM).optional(),
  scale: z.number().optional(),
  offset: z.number().optional(),
  phases: z.array(z.number()).length(2, 'must be two numbers, as in 0,1.').optional(),
  asIs: z.boolean().optional(),
});

export const startFilesSchema = z.array(startFileSchema).max(MAX_OWN_STARTS);

export type StartFile = z.output<typeof startFileSchema>;
