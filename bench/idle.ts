import { setTimeout as sleep } from 'node:timers/promises';
import { RitzscapeClient } from '../services/index.ts';
import { until } from '../test/support/processes.ts';
import { startNats, startPostgres } from '../test/support/servers.ts';
import { type Build, builds } from './builds.ts';
import { cpuSeconds } from './rig.ts';
import { inTurn, rounded } from './support.ts';

/** The first of the two holds the collections by which V8 gives memory back once the work has stopped. */
const PERIOD_SECONDS = 120;

/** The ids of a coordinator and two workers that have finished a small campaign. */
async function idleCluster(build: Build, databaseUrl: string): Promise<number[]> {
  const { url } = await startNats();
  const server = await build.serve('--database-url', databaseUrl, '--nats-url', url);
  const workers = [0, 1].map(() => build.start('worker', '--nats-url', url, '--threads', '1'));
  await Promise.all(workers.map((worker) => worker.printed(/joined the coordinator/)));
  const client = new RitzscapeClient({ address: server.grpc });
  const { id } = await client.launch({ dim: 1, epsilon: 0.04, mass: 0.6, runs: 4, seed: 1 });
  await until(async () => (await client.campaign(id)).status === 'completed', 'the campaign').finally(() =>
    client.close(),
  );
  return [server, ...workers].map(({ pid }) => pid);
}

/** Shares of one core. The builds are measured at the same time, each with its own NATS and database. */
export async function benchIdle(): Promise<object[]> {
  const [all, postgres] = [builds(), await startPostgres()];
  const clusters = await inTurn(all.length, async (at) => idleCluster(all[at], await postgres.newDatabase()));
  const periods = await inTurn(2, async (period) => {
    const before = clusters.map((pids) => pids.map(cpuSeconds));
    await sleep(1000 * PERIOD_SECONDS);
    return clusters.map((pids, at) => {
      const [coordinator, ...workers] = pids.map(
        (pid, place) => (100 * (cpuSeconds(pid) - before[at][place])) / PERIOD_SECONDS,
      );
      return {
        build: all[at].name,
        'idle for, s': `${period * PERIOD_SECONDS} to ${(period + 1) * PERIOD_SECONDS}`,
        'coordinator %': rounded(coordinator),
        'both workers %': rounded(workers[0] + workers[1]),
      };
    });
  });
  return periods.flat();
}
