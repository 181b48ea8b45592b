import { and, eq, sql } from 'drizzle-orm';
import type { JobKey, Training } from '../../services/model/jobs.ts';
import type { InputReport, Landing } from '../../services/model/outcomes.ts';
import type { Stage } from '../../services/model/run-life.ts';
import type { Origin } from '../../services/model/start.ts';
import type { Stretch } from '../../services/model/stretch.ts';
import type { Fit } from '../../services/model/trail.ts';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { landings, runs, traces } from '../schema.ts';
import { packField } from '../stored-field.ts';
import { encodeTrace } from '../trace.ts';
import { Counts } from './add-counts.ts';
import { writeRunsUpTo } from './add-runs.ts';
import { keepPoints } from './keep-points.ts';

export type Ending =
  | (Fit & { status: 'converged'; stateId: string; stateRevision?: number })
  /** A stretch of a curve. */
  | { status: 'converged'; stateId?: undefined; energy?: number }
  | { status: 'failed' | 'unconverged'; reason: string; energy?: number; residual?: number };

/** All that has happened to a run since it was at the key's step. */
export interface Change {
  key: JobKey;
  origin: Origin;
  stage: Stage;
  /** Those that it has left. */
  saddles: string[];
  refineSteps: number;
  seconds: number;
  /** Left out where the stored one is still current. */
  landing?: Landing;
  training?: Training;
  input?: InputReport;
  tops?: number;
  points?: Stretch;
  ending?: Ending;
}

/** The database does not hold what the writer took it to, as after a commit whose answer was lost. */
export class OutOfStepError extends Error {
  override readonly name: string = 'OutOfStepError';
}

/** One statement for them all. A run moves only from its key's step, which is what counts it once. */
async function updateRuns(queries: Queries, campaignId: string, changes: readonly Change[]): Promise<void> {
  const rows = changes.map(({ key, stage, saddles, refineSteps, seconds, training, input, tops, ending }) => ({
    ...{ index: key.runIndex, step: key.step, stage, saddles, refineSteps, seconds, input, tops },
    ...{ features: training?.features, engine: training?.engine, network: training?.report },
    ...ending,
  }));
  const indexes = rows.map(({ index }) => index).sort((a, b) => a - b);
  // The range keeps the planner near these rows, whatever it knows of the table.
  const { rows: counted } = (await queries.execute(sql`
    with moved as (
      update ${runs} set
        step = runs.step + 1, stage = given.stage, status = coalesce(given.status, 'pending'),
        saddles = runs.saddles || given.saddles,
        refine_steps = runs.refine_steps + given."refineSteps", seconds = runs.seconds + given.seconds,
        features = coalesce(given.features, runs.features), engine = coalesce(given.engine, runs.engine),
        network = coalesce(given.network, runs.network), input = coalesce(given.input, runs.input),
        search = runs.search || jsonb_strip_nulls(jsonb_build_object('tops', given.tops)),
        reason = given.reason, state_id = given."stateId", state_revision = given."stateRevision",
        energy = given.energy, residual = given.residual,
        orientation = given.orientation, alignment = given.alignment, distance = given.distance,
        finished_at = case when given.status is not null then now() end
      from jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) as given (
        index int, step int, stage text, status text, saddles text[], "refineSteps" int, seconds float8, features text,
        engine text, network jsonb, input jsonb, tops int, reason text, "stateId" text, energy float8, residual float8,
        orientation text, alignment jsonb, distance float8, "stateRevision" int)
      where runs.campaign_id = ${campaignId} and runs.index = given.index and runs.step = given.step
        and runs.index between ${indexes[0]}::int and ${indexes.at(-1)}::int and runs.status = 'pending'
      returning 1)
    select count(*)::int as count from moved`)) as { rows: { count: number }[] };
  if (counted[0].count !== changes.length) throw new OutOfStepError();
}

async function replaceLandings(queries: Queries, campaignId: string, changes: readonly Change[]): Promise<void> {
  const outdated = changes
    .filter(({ key, landing, ending }) => key.step > 0 && (landing || ending))
    .map(({ key }) => key.runIndex);
  if (outdated.length > 0)
    await queries
      .delete(landings)
      .where(and(eq(landings.campaignId, campaignId), sql`${landings.runIndex} = any(${`{${outdated}}`}::int[])`));
  const landed = changes.flatMap(({ key, landing, ending }) =>
    landing && !ending ? [{ ...landing, runIndex: key.runIndex }] : [],
  );
  for (const batch of batchesOf(landed, ({ field }) => field.values.byteLength))
    await queries
      .insert(landings)
      .values(
        batch.map(({ runIndex, summary, field }) => ({ campaignId, runIndex, summary, field: packField(field) })),
      );
}

/** Moves each run to its next step. Call in a transaction. */
export async function advanceRuns(queries: Queries, changes: readonly Change[]): Promise<void> {
  for (const campaignId of new Set(changes.map(({ key }) => key.campaignId))) {
    const own = changes.filter(({ key }) => key.campaignId === campaignId);
    await writeRunsUpTo(
      queries,
      campaignId,
      own.reduce((last, { key }) => Math.max(last, key.runIndex), 0),
    );
    await updateRuns(queries, campaignId, own);
    await replaceLandings(queries, campaignId, own);
  }
  for (const { key, points } of changes) if (points) await keepPoints(queries, key, points);
  const trained = changes.flatMap(({ key: { campaignId, runIndex }, training }) =>
    training && (training.network || training.history.length > 0)
      ? [{ campaignId, runIndex, trace: encodeTrace(training) }]
      : [],
  );
  for (const batch of batchesOf(trained, ({ trace }) => trace.length)) await queries.insert(traces).values(batch);
  const counts = new Counts();
  for (const { key, origin, saddles, ending } of changes) {
    for (const saddleId of saddles) counts.addVisit(key, saddleId);
    if (ending?.status === 'converged' && ending.stateId) counts.addHit(key, ending.stateId, origin);
    if (ending) counts.addEnding(key, ending.status);
  }
  await counts.write(queries);
}
