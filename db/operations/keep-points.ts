// The points of the curves that campaigns follow. They go with the runs that made them.
import { and, asc, eq } from 'drizzle-orm';
import { parsePointId, pointIdOf } from '../../services/model/continuation.ts';
import type { JobKey, Search } from '../../services/model/jobs.ts';
import type { FollowRun } from '../../services/model/search-record.ts';
import type { FollowTask, Stretch } from '../../services/model/stretch.ts';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { curvePoints, runs } from '../schema.ts';
import { packField, unpackField } from '../stored-field.ts';

export async function keepPoints(queries: Queries, { campaignId, runIndex }: JobKey, points: Stretch): Promise<void> {
  for (const batch of batchesOf([...points.entries()], ([, { field }]) => field.values.byteLength))
    await queries.insert(curvePoints).values(
      batch.map(([place, { field, ...figures }]) => ({
        campaignId,
        runIndex,
        place,
        figures,
        field: packField(field),
      })),
    );
}

/** In order. */
export async function readFollowRuns(queries: Queries, campaignId: string): Promise<FollowRun[]> {
  // The runs come first, so that one which has ended always has its points.
  const rows = await queries
    .select({ index: runs.index, search: runs.search, status: runs.status, stateId: runs.stateId })
    .from(runs)
    .where(eq(runs.campaignId, campaignId))
    .orderBy(asc(runs.index));
  const points = await queries
    .select({ runIndex: curvePoints.runIndex, place: curvePoints.place, figures: curvePoints.figures })
    .from(curvePoints)
    .where(eq(curvePoints.campaignId, campaignId))
    .orderBy(asc(curvePoints.runIndex), asc(curvePoints.place));
  const found = new Map(
    rows.map(({ index, search, ...run }): [number, FollowRun] => [
      index,
      { ...run, search: search as Search, points: [] },
    ]),
  );
  for (const { runIndex, place, figures } of points)
    found.get(runIndex)?.points.push({ id: pointIdOf(runIndex, place), ...figures });
  return [...found.values()];
}

export async function readPoint(
  queries: Queries,
  campaignId: string,
  pointId: string,
): Promise<FollowTask['here'] | undefined> {
  const key = parsePointId(pointId);
  if (!key) return undefined;
  const [row] = await queries
    .select({ figures: curvePoints.figures, field: curvePoints.field })
    .from(curvePoints)
    .where(
      and(
        eq(curvePoints.campaignId, campaignId),
        eq(curvePoints.runIndex, key.runIndex),
        eq(curvePoints.place, key.place),
      ),
    );
  const field = row && (await unpackField(queries, row.field));
  return field && { value: row.figures.value, field };
}
