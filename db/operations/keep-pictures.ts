import { and, eq, sql } from 'drizzle-orm';
import type { ProblemJson } from '../../services/model/problem-json.ts';
import type { Queries } from '../database.ts';
import { problems, statePictures, states } from '../schema.ts';

export interface Picture {
  version: string;
  png: Uint8Array;
}

export interface PictureSubject {
  problem: ProblemJson;
  createdAt: string;
  revision: number;
  /** Of any version. */
  kept: Picture | null;
}

/** What it takes to draw a state, and the picture of this size if one is kept. Nothing if there is no such state. */
export async function readPictureSubject(
  queries: Queries,
  stateId: string,
  size: number,
): Promise<PictureSubject | undefined> {
  const [row] = await queries
    .select({
      problem: problems.definition,
      createdAt: states.createdAt,
      revision: sql<number>`coalesce(jsonb_array_length(${states.earlier}), 0)`,
      kept: { version: statePictures.version, png: statePictures.png },
    })
    .from(states)
    .innerJoin(problems, eq(problems.id, states.problemId))
    .leftJoin(statePictures, and(eq(statePictures.stateId, states.id), eq(statePictures.size, size)))
    .where(eq(states.id, stateId));
  return row && { ...row, createdAt: row.createdAt.toISOString() };
}

/** Replaces the state's picture of this size. It fails if the state has gone. */
export async function keepPicture(queries: Queries, stateId: string, size: number, picture: Picture): Promise<void> {
  await queries
    .insert(statePictures)
    .values({ stateId, size, ...picture })
    .onConflictDoUpdate({ target: [statePictures.stateId, statePictures.size], set: picture });
}
