import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { essence, exploreOn, finish } from '../support/catalog.ts';
import { logOf, QUICK, startCluster } from '../support/cluster.ts';
import { until } from '../support/processes.ts';
import { startPostgres } from '../support/servers.ts';

// The grid is large enough for fields to go through the object store.
const CAMPAIGN = {
  dim: 2,
  epsilon: 0.02,
  mass: 0.1,
  runs: 14,
  seed: 2,
  refine: { grid: 288 },
  training: { outerSteps: 3 },
};

const postgres = await startPostgres();
const embedded = await openEmbedded();
const expected = await exploreOn(embedded, new LocalQueue(2), CAMPAIGN);
await embedded.close();

const startedSoFar = (worker) => logOf(worker, 'job started').length;

/** Signals the worker just after it has taken a job. */
async function interrupt(worker, signal) {
  const before = startedSoFar(worker);
  await until(() => startedSoFar(worker) > before, 'a job to start');
  worker.signal(signal);
}

const MISHAPS = {
  'nothing goes wrong': async () => {},
  'a worker is killed': ({ workers }) => interrupt(workers[0], 'SIGKILL'),
  'the coordinator is killed': async (cluster) => {
    await cluster.coordinator.stop('SIGKILL');
    await cluster.startCoordinator();
  },
  'NATS restarts': async ({ nats }) => {
    await nats.process.stop('SIGKILL');
    await nats.start();
  },
  "NATS's store is wiped": async ({ nats }) => {
    await nats.process.stop('SIGKILL');
    nats.wipe();
    await nats.start();
  },
  'Postgres restarts': async () => {
    await postgres.process.stop('SIGQUIT');
    await sleep(1000);
    await postgres.start();
  },
  'a worker freezes past its deadline and thaws': async ({ workers }) => {
    await interrupt(workers[0], 'SIGSTOP');
    await workers[1].printed(/"try":2/);
    workers[0].signal('SIGCONT');
  },
};

it.each(Object.keys(MISHAPS))('gives the embedded catalog, with each run counted once, when %s', async (mishap) => {
  const cluster = await startCluster(postgres);
  await Promise.all([cluster.startWorker(), cluster.startWorker()]);
  const { id } = await cluster.client.launch(CAMPAIGN);
  await cluster.reach(id, 2);
  expect((await cluster.client.campaign(id)).status).toBe('running');
  await MISHAPS[mishap](cluster);
  await cluster.reach(id, CAMPAIGN.runs);

  const { campaign, states, runs } = await finish(cluster.client, id);
  expect(campaign).toMatchObject({ status: 'completed', runs: expected.campaign.runs });
  expect(essence(states)).toEqual(essence(expected.states));
  expect(runs.map(({ stateId }) => stateId)).toEqual(expected.runs.map(({ stateId }) => stateId));
  expect(cluster.workers.map(startedSoFar)).not.toContain(0);
  await cluster.expectNothingLeft();
});

it('replaces a job that NATS counts as delivered but never delivers again', async () => {
  const cluster = await startCluster(postgres);
  const worker = await cluster.startWorker();
  worker.signal('SIGSTOP');
  const manager = await cluster.bus.jetstreamManager();
  const { config } = await manager.consumers.info('ritzscape_jobs', 'ritzscape');
  await manager.consumers.update('ritzscape_jobs', 'ritzscape', { max_deliver: 1 });
  const { id } = await cluster.client.launch({ ...QUICK, runs: 2 });
  await (await cluster.bus.jetstream().consumers.get('ritzscape_jobs', config.name)).next({ expires: 5000 });
  await worker.stop('SIGKILL');
  await cluster.startWorker();
  expect((await finish(cluster.client, id)).campaign.runs.converged).toBe(2);
  expect(cluster.coordinator.stderr).toContain('submitting it again');
});

it('counts a result once when it is delivered twice', async () => {
  const cluster = await startCluster(postgres);
  const sent = new Map();
  cluster.bus.subscribe('ritzscape.results.>', {
    callback: (_, message) => sent.has(message.subject) || sent.set(message.subject, message),
  });
  await cluster.startWorker();
  const { id } = await cluster.client.launch({ ...CAMPAIGN, refine: {}, runs: 24 });
  await cluster.reach(id, 4);
  const repeated = [...sent.values()].slice(0, 2);
  for (const { subject, data, headers } of repeated) {
    await until(
      () =>
        cluster.bus
          .jetstream()
          .publish(subject, data, { headers })
          .catch(() => false),
      'NATS to take the repeat',
    );
  }
  const { campaign, states } = await finish(cluster.client, id);
  expect(campaign.runs).toEqual({ total: 24, converged: 24, unconverged: 0, failed: 0 });
  expect(states.reduce((total, { hits }) => total + hits, 0)).toBe(24);
  const metrics = await (await fetch(`${cluster.coordinator.http}/metrics`)).text();
  expect(metrics).toContain(`ritzscape_results_total{outcome="landed"} ${sent.size + repeated.length}`);
  await cluster.expectNothingLeft();
});
