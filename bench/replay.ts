// Workers that are real but for their runs, which are answered from recorded ones.

import { setTimeout as sleep } from 'node:timers/promises';
import type { CampaignInput } from '../services/input/campaign-schema.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import type { Job, JobResult } from '../services/model/jobs.ts';
import { SILENT_LOG } from '../services/model/log.ts';
import type { Pursuit, Stop, Trail } from '../services/model/trail.ts';
import { Activity } from '../services/queue/activity.ts';
import { openBus } from '../services/queue/nats/bus.ts';
import { NatsWorker } from '../services/queue/nats/nats-worker.ts';
import { executeJob } from '../services/worker/execute.ts';
import { trainingToKeep } from '../services/worker/kept-training.ts';
import type { Lookups } from '../services/worker/known-states.ts';
import { loneStart } from '../services/worker/lone-start.ts';
import { identify, pursue } from '../services/worker/pursue.ts';
import { inTurn } from './support.ts';

const NO_CATALOG: Lookups = {
  candidates: async () => ({ candidates: [], bookmark: { count: 0 } }),
  fieldOf: async () => undefined,
};

/** A real run, as a worker with an empty catalog follows it: a landing and its certificate, and again after each saddle. */
export interface Recording {
  first: JobResult;
  stops: Stop[];
}

export function record(input: CampaignInput, count: number): Promise<Recording[]> {
  const plan = planCampaign(input);
  return inTurn(count, async (runIndex) => {
    const job = loneStart(plan, 1, runIndex);
    const first = await executeJob(job);
    const pursuit = { problemId: '', edition: '', descents: 0, isEager: true, mostBytes: Number.POSITIVE_INFINITY };
    return { first, stops: (await pursue(job, first, pursuit, NO_CATALOG)).stops };
  });
}

export interface Script {
  recordings: Recording[];
  /** Whether each run takes the time that it took. */
  sleeps: boolean;
  /** Gives each run's states energies of their own, so that they are all new. */
  isAlwaysNew?: boolean;
}

/** Runs that match look their state up and fetch its field as a real one would, but compare no fields. */
async function replay(
  script: Script,
  job: Job,
  pursuit: Pursuit,
  lookups: Lookups,
  work: (seconds: number) => Promise<void>,
): Promise<Trail> {
  const { runIndex } = job.key;
  const { first, stops: recorded } = script.recordings[runIndex % script.recordings.length];
  const stops: Stop[] = [];
  let at = 2 * pursuit.descents + Number(job.task.kind === 'certify');
  while (at < recorded.length) {
    const stop = recorded[at];
    if (script.sleeps) await work(stop.seconds);
    if (stop.kind !== 'landed' && stop.kind !== 'certified') {
      stops.push(stop);
      break;
    }
    const own = stop.landing.summary;
    const summary = script.isAlwaysNew ? { ...own, energy: own.energy + 1e-3 * (16 * runIndex + (at >> 1)) } : own;
    const known = (recorded[at | 1] ?? stop) as Stop & { kind: 'certified' };
    const { match: stateId, ruledOut } = await identify(
      summary,
      lookups,
      async (candidates) => candidates.find(({ isSaddle }) => isSaddle === (at | 1) < recorded.length - 1)?.id,
    );
    if (stateId && (await lookups.fieldOf(stateId).catch(() => undefined)) && known.kind === 'certified') {
      stops.push({ kind: 'known', stateId, fit: known.fit, refineSteps: stop.refineSteps, seconds: stop.seconds });
      at = (at | 1) + 1;
      continue;
    }
    stops.push({ ...stop, landing: { ...stop.landing, summary }, ruledOut } as Stop);
    if (stop.kind === 'landed' && !pursuit.isEager) break;
    at++;
  }
  return { runIndex, stops, training: job.task.kind === 'start' ? trainingToKeep(job, first) : undefined };
}

export interface Fleet {
  /** Summed over the slots, since they started. */
  busySeconds(): number;
  stop(): Promise<void>;
}

/** Each worker has a connection and a copy of the catalog of its own. */
export async function startFleet(natsUrl: string, script: Script, workers: number, slots: number): Promise<Fleet> {
  let busySeconds = 0;
  const runner = {
    ...{ slots, engineName: 'replay', hasRoomFor: (): boolean => true },
    // Only the recorded time counts as busy: not a late timer, nor a wait for the coordinator.
    pursue: (job: Job, pursuit: Pursuit, lookups: Lookups, signal: AbortSignal): Promise<Trail> =>
      replay(script, job, pursuit, lookups, async (seconds) => {
        await sleep(1000 * seconds, undefined, { signal });
        busySeconds += seconds;
      }),
  };
  const started = await inTurn(workers, async () => {
    const bus = await openBus({ natsUrl, natsNamespace: 'ritzscape' }, SILENT_LOG);
    const worker = new NatsWorker(bus, new Activity(runner, Number.MAX_SAFE_INTEGER), SILENT_LOG);
    return { bus, worker, working: worker.run() };
  });
  return {
    busySeconds: () => busySeconds,
    async stop(): Promise<void> {
      for (const { worker } of started) worker.abandon();
      await Promise.all(started.map(({ working, bus }) => working.finally(() => bus.connection.close())));
    },
  };
}
