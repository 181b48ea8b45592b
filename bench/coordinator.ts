import { readFileSync } from 'node:fs';
import { RitzscapeClient } from '../services/index.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { finishedRuns } from '../services/model/catalog.ts';
import type { Job, JobResult } from '../services/model/jobs.ts';
import { SILENT_LOG } from '../services/model/log.ts';
import { runSeed } from '../services/model/random.ts';
import { Activity } from '../services/queue/activity.ts';
import { openBus } from '../services/queue/nats/bus.ts';
import { NatsWorker } from '../services/queue/nats/nats-worker.ts';
import { executeJob } from '../services/worker/execute.ts';
import { until } from '../test/support/processes.ts';
import { startNats, startPostgres, startServer } from '../test/support/servers.ts';
import { megabytesOf } from './footprint.ts';
import { inTurn, rounded } from './support.ts';

const RECORDED = 24;
const SLOTS = 32;
const TICKS_A_SECOND = 100;

/** The main thread has the process's own id. */
function cpuSeconds(path: string): number {
  const fields = readFileSync(`/proc/${path}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_A_SECOND;
}

/** A real worker on NATS, except that its start jobs are answered at once from real results. */
async function replay(preset: string, marks: readonly number[], window: number): Promise<object[]> {
  const { problem, settings } = planCampaign({ preset });
  const recorded = await inTurn(RECORDED, (runIndex) =>
    executeJob({
      key: { campaignId: '', runIndex, step: 0 },
      problem,
      settings,
      seed: runSeed(1, runIndex),
      task: { kind: 'start' },
    }),
  );
  const run = async (job: Job): Promise<JobResult> =>
    job.task.kind === 'start' ? { ...recorded[job.key.runIndex % RECORDED], key: job.key } : executeJob(job);
  const [nats, postgres] = [await startNats(), await startPostgres()];
  const server = await startServer(['--database-url', await postgres.newDatabase(), '--nats-url', nats.url]);
  const client = new RitzscapeClient({ address: server.grpc });
  const bus = await openBus({ natsUrl: nats.url, natsNamespace: 'ritzscape' }, SILENT_LOG);
  const worker = new NatsWorker(bus, new Activity({ slots: SLOTS, engineName: 'replay', run }), SILENT_LOG);
  const working = worker.run();
  const { id } = await client.launch({ preset, runs: marks[marks.length - 1] + window, seed: 1 });

  const sampleAt = async (runs: number): Promise<number[]> => {
    const sample = async (): Promise<number[] | undefined> => {
      await new Promise((resolve) => setTimeout(resolve, 200));
      const finished = finishedRuns((await client.campaign(id)).runs);
      const { pid } = server;
      return finished < runs
        ? undefined
        : [finished, performance.now() / 1000, cpuSeconds(`${pid}`), cpuSeconds(`${pid}/task/${pid}`)];
    };
    return until(sample, `${runs} results`, 7200);
  };
  const rows = await inTurn(marks.length, async (at) => {
    const before = await sampleAt(marks[at] - window / 2);
    const [results, seconds, cpu, eventLoop] = (await sampleAt(marks[at] + window / 2)).map(
      (value, index) => value - before[index],
    );
    const row = {
      preset,
      'around run': marks[at],
      'results a second': rounded(results / seconds),
      'CPU ms a result': rounded((1000 * cpu) / results),
      'on the event loop': rounded((1000 * eventLoop) / results),
      MB: Math.round(megabytesOf(server.pid, 'VmRSS')),
    };
    console.error(JSON.stringify(row));
    return row;
  });
  await client.cancel(id);
  worker.abandon();
  await working;
  client.close();
  await bus.connection.close();
  return rows;
}

/** The coordinator, NATS, Postgres and the replaying worker share the machine. BENCH_RUNS shortens it. */
export async function benchCoordinator(): Promise<object[]> {
  const last = Number(process.env.BENCH_RUNS ?? 100_000);
  return [
    ...(await replay('zoo', [250], 200)),
    ...(await replay('paper-2d', [1000, 10_000, 50_000].filter((mark) => mark < last).concat(last), 1000)),
  ];
}
