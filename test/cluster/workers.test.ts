import { setTimeout as sleep } from 'node:timers/promises';
import { jetstream } from '@nats-io/jetstream';
import { headers } from '@nats-io/nats-core';
import { expect, it } from 'vitest';
import { failedTrail } from '../../services/model/run-life.ts';
import { PROTOCOL_VERSION } from '../../services/model/trail.ts';
import { encodePacket } from '../../services/wire/packet.ts';
import { finish } from '../support/catalog.ts';
import { ENDLESS, logOf, sharedPostgres as postgres, QUICK, startCluster } from '../support/cluster.ts';
import { cli, cliJson, startCli, until } from '../support/processes.ts';
import { startServer } from '../support/servers.ts';

/** A small campaign needs about ten bundles, and a large one may have two or three turns for each. */
const MOST_TURNS = 30;
const runningOn = async ({ client }) => (await client.workers()).items.flatMap(({ running }) => running);

it('says that it waits for workers, feeds a large campaign as it goes, and shares them with a small one', async () => {
  const cluster = await startCluster(postgres);
  const { client, coordinator } = cluster;
  const explore = startCli(`explore --preset paper-1d --runs 100000 --server ${coordinator.grpc}`);
  const [, large] = await explore.printed(/Campaign (c-\w+).*Waiting for workers/s);
  expect((await explore.stop('SIGINT')).stdout).toContain(`ritzscape cancel ${large}`);

  const worker = await cluster.startWorker();
  await cluster.reach(large, 1);
  const { id: small } = await client.launch({ ...QUICK, runs: 8 });
  // Bundles are counted, since how many runs one holds depends on the machine's speed.
  const turnsOfLarge = () => logOf(worker, 'job started').filter(({ job }) => job.startsWith(large)).length;
  const before = turnsOfLarge();
  const isOver = async () => (await client.campaign(small)).status !== 'running';
  await until(async () => turnsOfLarge() - before > MOST_TURNS || isOver(), 'the small campaign');
  expect(turnsOfLarge() - before).toBeLessThanOrEqual(MOST_TURNS);
  expect(turnsOfLarge() - before).toBeGreaterThan(2);
  expect(await client.campaign(small)).toMatchObject({ status: 'completed', runs: { converged: 8 } });
  expect((await client.campaign(large)).status).toBe('running');
  expect((await cluster.messages()).ritzscape_jobs).toBeLessThanOrEqual(3);
});

it('runs a job once however far it outlasts the deadline, reports its progress, and stops it on cancel', async () => {
  const cluster = await startCluster(postgres, { ackSeconds: 1 });
  const workers = await Promise.all([cluster.startWorker(), cluster.startWorker()]);
  const { id } = await cluster.client.launch({ ...ENDLESS, training: { outerSteps: 100, innerSteps: 2000 } });
  await until(async () => (await runningOn(cluster))[0]?.progress > 0, 'progress');
  await sleep(5000);
  expect(workers.flatMap((worker) => logOf(worker, 'job started'))).toHaveLength(1);

  expect((await cliJson(`cancel ${id} --server ${cluster.coordinator.grpc}`)).campaign.status).toBe('cancelled');
  await until(async () => (await runningOn(cluster)).length === 0, 'the job to stop', 10);
  await cluster.expectNothingLeft();
});

it("has a dead worker's run going again within 30 seconds, at the default deadline", async () => {
  const cluster = await startCluster(postgres, { ackSeconds: null, ownProcesses: ['coordinator'] });
  const first = await cluster.startWorker();
  await cluster.client.launch(ENDLESS);
  await first.printed(/job started/);
  const second = await cluster.startWorker();
  await first.stop('SIGKILL');
  await until(() => logOf(second, 'job started').length > 0, 'the run to start again', 30);
  expect((await cluster.client.workers()).items).toHaveLength(1);
});

it('drains on SIGTERM: the job in hand is finished, and no other is taken', async () => {
  const cluster = await startCluster(postgres);
  const worker = await cluster.startWorker('--http-port', '0');
  const { http } = logOf(worker, 'started')[0];
  expect((await fetch(`${http}/readyz`)).status).toBe(200);
  expect(await (await fetch(`${http}/metrics`)).text()).toContain('ritzscape_slots 1');
  const { id } = await cluster.client.launch({ ...QUICK, runs: 3, training: { outerSteps: 100 } });
  await worker.printed(/job started/);
  expect((await worker.stop('SIGTERM')).code).toBe(0);
  expect([logOf(worker, 'job started').length, logOf(worker, 'job finished').length]).toEqual([1, 1]);
  expect((await cluster.client.campaign(id)).waitingForWorkers).toBe(true);
});

it('exits by itself when told not to stay idle', async () => {
  const { nats } = await startCluster(postgres);
  expect((await cliJson(`worker --nats-url ${nats.url} --idle-seconds 1`)).worker).toMatchObject({
    finishedJobs: 0,
    draining: true,
  });
});

it('fails a run that keeps killing its worker, with the reason', async () => {
  const cluster = await startCluster(postgres, { ackSeconds: 1 });
  const { id } = await cluster.client.launch(ENDLESS);
  for (let deaths = 0; deaths < 4; deaths++) {
    const worker = await cluster.startWorker();
    await worker.printed(/job started/);
    await worker.stop('SIGKILL');
  }
  await cluster.startWorker();
  expect((await finish(cluster.client, id)).runs).toMatchObject([
    { status: 'failed', reason: expect.stringContaining('worker died') },
  ]);
  await cluster.expectNothingLeft();
});

it('refuses a worker of another protocol, which stops and says why', async () => {
  const { bus, client, nats } = await startCluster(postgres);
  const { refusal } = (await bus.request('ritzscape.heartbeat', JSON.stringify({ protocol: 99 }))).json();
  expect(refusal).toMatch(/protocol 99.*Install the same version/);
  expect((await client.workers()).items).toEqual([]);

  bus.subscribe('newer.heartbeat', {
    callback: (_, message) => message.respond(JSON.stringify({ protocol: 99, refusal })),
  });
  await bus.flush();
  expect(await cli(`worker --nats-url ${nats.url} --nats-namespace newer`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(refusal),
  });
});

it('drops malformed messages, and the campaign they name is unharmed', async () => {
  const cluster = await startCluster(postgres);
  const { id } = await cluster.client.launch({ ...QUICK, runs: 5 });
  const send = (subject, data, object) => {
    const header = headers();
    header.set('Ritzscape-Protocol', String(PROTOCOL_VERSION));
    if (object) header.set('Ritzscape-Object', object);
    return jetstream(cluster.bus).publish(`ritzscape.${subject}`, data, { headers: header });
  };
  const report = { key: { campaignId: id, runIndex: 2, step: 0 }, count: 1, workerId: 'w-0', crashes: [] };
  await send(`results.${id}.0.0`, 'not a packet');
  await send(`results.${id}.1.0`, encodePacket({ ...report, trails: [failedTrail(2, 'x')] }));
  await send(`results.${id}.2.0`, encodePacket({ ...report, trails: [{ runIndex: 2, stops: [{ kind: 'landed' }] }] }));
  await send(`results.${id}.3.0`, '', `${id}.3.0.absent`);
  await send(`jobs.${id}.4.0`, 'not a packet');
  await jetstream(cluster.bus).publish('ritzscape.jobs.stranger', 'x');
  cluster.bus.publish('ritzscape.heartbeat', 'null');
  await until(() => logOf(cluster.coordinator, 'refused a result').length === 4, 'four refusals');
  await cluster.startWorker();
  expect((await finish(cluster.client, id)).campaign.runs).toMatchObject({ converged: 5 });
  await cluster.expectNothingLeft();
});

it('refuses a second coordinator, and stops the first if another took over while it was cut off', async () => {
  const { coordinator, databaseUrl, client, nats } = await startCluster(postgres, { ownProcesses: ['coordinator'] });
  const ports = '--grpc-port 0 --http-port 0';
  const [sameDatabase, sameNats] = await Promise.all([
    cli(`serve --database-url ${databaseUrl} ${ports}`),
    cli(`serve --database-url ${await postgres.newDatabase()} --nats-url ${nats.url} ${ports}`),
  ]);
  expect(sameDatabase).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Another coordinator is using this database'),
  });
  expect(sameNats).toMatchObject({ code: 1, stderr: expect.stringContaining('--nats-namespace') });

  coordinator.signal('SIGSTOP');
  await postgres.query(
    databaseUrl,
    'select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
  );
  const successor = await startServer(['--database-url', databaseUrl]);
  coordinator.signal('SIGCONT');
  await expect(client.launch(QUICK)).rejects.toThrow();
  expect(await coordinator.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('taken over') });
  expect(await postgres.query(databaseUrl, 'select id from campaigns')).toEqual([]);
  await successor.stop();
});
