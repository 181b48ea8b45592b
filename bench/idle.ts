import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { RitzscapeClient } from '../services/index.ts';
import { until } from '../test/support/processes.ts';
import { startNats, startPostgres } from '../test/support/servers.ts';
import { type Build, builds } from './builds.ts';
import { inTurn, rounded } from './support.ts';

/** V8 gives memory back once, some time after the work stops. */
const SETTLING_MS = 45_000;
const MEASURING_MS = 60_000;

/** Over all of a process's threads. The usual counts, in ticks of 10 ms, are too coarse for an idle one. */
function usageOf(pid: number): { seconds: number; wakings: number } {
  const threads = readdirSync(`/proc/${pid}/task`).map((thread) =>
    readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ').map(Number),
  );
  const total = (column: number): number => threads.reduce((sum, thread) => sum + thread[column], 0);
  return { seconds: total(0) / 1e9, wakings: total(2) };
}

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

/** The builds are measured over the same minute, each with its own NATS and database. */
export async function benchIdle(): Promise<object[]> {
  const [all, postgres] = [builds(), await startPostgres()];
  const clusters = await inTurn(all.length, async (at) => idleCluster(all[at], await postgres.newDatabase()));
  await sleep(SETTLING_MS);
  const before = clusters.map((pids) => pids.map(usageOf));
  await sleep(MEASURING_MS);
  return clusters.map((pids, at) => {
    const [coordinator, ...workers] = pids.map(usageOf).map(({ seconds, wakings }, place) => ({
      percent: (100_000 * (seconds - before[at][place].seconds)) / MEASURING_MS,
      wakings: (1000 * (wakings - before[at][place].wakings)) / MEASURING_MS,
    }));
    return {
      build: all[at].name,
      'coordinator, % of a core': rounded(coordinator.percent),
      'its wakings a second': rounded(coordinator.wakings),
      'both workers, %': rounded(workers[0].percent + workers[1].percent),
    };
  });
}
