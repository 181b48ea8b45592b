import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { expect, inject, onTestFinished } from 'vitest';
import { RitzscapeClient } from '../../services/index.ts';
import { finishedRuns } from '../../services/model/catalog.ts';
import { startCoordinatorHere } from './coordinator-here.ts';
import { startCli, until } from './processes.ts';
import { freePort, postgresAt, startNats, startServer } from './servers.ts';

export const QUICK = { dim: 1, epsilon: 0.04, mass: 0.6, seed: 1, training: { outerSteps: 2 } };
export const ENDLESS = { ...QUICK, runs: 1, training: { outerSteps: 10_000, innerSteps: 10_000 } };

/** The server that all tests share, each with databases of its own. */
export const sharedPostgres = postgresAt(inject('postgresPort'));

export function logOf(process, message) {
  const lines = process.stderr.split('\n').filter((line) => line.endsWith('}'));
  return lines.map((line) => JSON.parse(line)).filter(({ msg }) => msg === message);
}

/** An account on the shared server that no test has had. Making a folder is how processes claim one. */
function sharedNats() {
  const port = inject('natsPort');
  for (let at = 0; ; at++) {
    if (!mkdirSync(join(inject('natsClaims'), String(at)), { recursive: true })) continue;
    return { port, user: `lab${at}`, pass: 'lab', url: `nats://lab${at}:lab@127.0.0.1:${port}` };
  }
}

/**
 * A real NATS, database and coordinator, all stopped when the test ends, or when `atEnd` says. `ownProcesses` names
 * those of 'nats' and 'coordinator' that the test will signal. An `ackSeconds` of null leaves a process its default.
 */
export async function startCluster(postgres, { ackSeconds = 2, ownProcesses = [], atEnd = onTestFinished } = {}) {
  const nats = ownProcesses.includes('nats') ? await startNats() : sharedNats();
  const [databaseUrl, port] = [await postgres.newDatabase(), await freePort()];
  const client = new RitzscapeClient({ address: `127.0.0.1:${port}` });
  const { user, pass } = nats;
  const bus = await connect({
    servers: `127.0.0.1:${nats.port}`,
    user,
    pass,
    reconnectTimeWait: 100,
    maxReconnectAttempts: -1,
  });
  const workers = [];
  const cluster = {
    ...{ nats, databaseUrl, client, bus, workers },
    async startCoordinator() {
      const words = ['--database-url', databaseUrl, '--nats-url', nats.url, '--grpc-port', `${port}`];
      cluster.coordinator = await (ownProcesses.includes('coordinator')
        ? startServer([...words, ...(ackSeconds ? ['--ack-seconds', `${ackSeconds}`] : [])])
        : startCoordinatorHere({ databaseUrl, natsUrl: nats.url, port, ackSeconds }));
    },
    async startWorker(...extra) {
      const worker = startCli(['worker', '--nats-url', nats.url, '--threads', '1', ...extra]);
      workers.push(worker);
      await worker.printed(/joined the coordinator/);
      return worker;
    },
    reach: (id, runs) =>
      until(
        async () => finishedRuns((await client.campaign(id).catch(() => undefined))?.runs ?? {}) >= runs,
        () =>
          `${runs} runs of ${id}:\n${cluster.coordinator.stderr}\n${workers.map(({ stderr }) => stderr.slice(-1000))}`,
      ),
    async messages() {
      const streams = await (await jetstreamManager(bus)).streams.list().next();
      return Object.fromEntries(streams.map(({ config, state }) => [config.name, state.messages]));
    },
    async expectNothingLeft() {
      const empty = { ritzscape_jobs: 0, ritzscape_results: 0, OBJ_ritzscape_fields: 0 };
      await expect.poll(cluster.messages, { timeout: 30_000, interval: 100 }).toEqual(empty);
      expect(await postgres.query(databaseUrl, 'select run_index from landings')).toEqual([]);
    },
  };
  atEnd(async () => {
    client.close();
    await bus.close();
    await Promise.all([cluster.coordinator, ...workers].map((each) => each.stop('SIGKILL')));
    await nats.process?.stop('SIGKILL');
  });
  await cluster.startCoordinator();
  return cluster;
}
