import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { afterEach, expect, it } from 'vitest';
import { Link } from '../../bench/chaos/link.ts';
import { RitzscapeClient } from '../../services/index.ts';
import { finish, workFolder } from '../support/catalog.ts';
import { logOf, QUICK } from '../support/cluster.ts';
import { cleanUp, cli, findProgram, scratchFolder, startCli, startProcess } from '../support/processes.ts';
import { freePort, startNats, startNatsCluster, startPostgres } from '../support/servers.ts';

const WAITING = 'cannot start yet; retrying';

afterEach(cleanUp);

const serve = (words, options) => startCli(`serve --json --grpc-port 0 ${words}`, options);
const work = (url, ...words) => startCli(['worker', '--nats-url', url, '--threads', '1', ...words]);
const reasonsOf = (process) => logOf(process, WAITING).map(({ reason }) => reason);

async function expectWorking(coordinator) {
  const [line] = await coordinator.printed(/^\{"grpc".*$/m);
  const client = new RitzscapeClient({ address: JSON.parse(line).grpc });
  const { id } = await client.launch({ ...QUICK, runs: 2 });
  expect((await finish(client, id).finally(() => client.close())).campaign.runs.converged).toBe(2);
}

it('waits for Postgres and then NATS, saying so once, and works when they are up', async () => {
  const [postgres, nats] = [await startPostgres(), await startNats()];
  const databaseUrl = await postgres.newDatabase();
  await Promise.all([postgres.process.stop('SIGINT'), nats.process.stop()]);
  const ports = [await freePort(), await freePort()];
  const coordinator = serve(`--database-url ${databaseUrl} --nats-url ${nats.url} --http-port ${ports[0]}`);
  const worker = work(nats.url, '--http-port', `${ports[1]}`);
  const statuses = (path) =>
    Promise.all(ports.map(async (port) => (await fetch(`http://127.0.0.1:${port}${path}`)).status));
  await Promise.all([coordinator.printed(/Cannot connect to Postgres/), worker.printed(/Cannot connect to NATS/)]);
  await sleep(2500);
  expect([coordinator, worker].map(reasonsOf)).toEqual([
    [expect.stringContaining('ECONNREFUSED')],
    [expect.stringContaining(nats.url)],
  ]);
  expect([await statuses('/healthz'), await statuses('/readyz')].flat()).toEqual([200, 200, 503, 503]);
  await postgres.start();
  await coordinator.printed(/Cannot connect to NATS/);
  await nats.start();
  await expectWorking(coordinator);
  expect(await statuses('/readyz')).toEqual([200, 200]);
  for (const each of [worker, coordinator]) {
    const { stdout, stderr } = await each.stop('SIGTERM');
    expect((stdout + stderr).split('\n').filter((line) => line && !line.startsWith('{'))).toEqual([]);
  }
});

it('waits for a NATS cluster to elect a leader', async () => {
  const [first, ...others] = await startNatsCluster(3);
  await Promise.all(others.map(({ process }) => process.stop('SIGKILL')));
  const both = [serve(`--nats-url ${first.url}`, { cwd: workFolder() }), work(first.url)];
  await Promise.all(both.map((each) => each.printed(new RegExp(WAITING))));
  await Promise.all(others.map((node) => node.start()));
  await expectWorking(both[0]);
});

it('ends on SIGTERM while it waits, and a worker also when it has idled for long enough', async () => {
  const port = await freePort();
  const link = await Link.open(port);
  const waiting = [
    serve(`--database-url postgres://lab@127.0.0.1:${port}/lab`),
    serve(`--database-url postgres://lab@${link.address}/lab`),
    serve(`--nats-url 127.0.0.1:${port}`, { cwd: workFolder() }),
    // A proxy takes the connection, and hangs up since there is nothing behind it.
    work(link.address),
  ];
  for (const each of waiting) {
    await each.printed(new RegExp(WAITING));
    expect(await each.stop('SIGTERM')).toMatchObject({ code: 0 });
  }
  link.close();
  expect(await work(`127.0.0.1:${port}`, '--idle-seconds', '1').ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('error: Cannot connect to NATS'),
  });
});

it('does not wait for what time will not mend', async () => {
  const [postgres, nats] = [await startPostgres(), await startNats('--user', 'lab', '--pass', 'right')];
  const databaseUrl = await postgres.newDatabase();
  const [{ hba_file: rules }] = await postgres.query(databaseUrl, 'show hba_file');
  writeFileSync(rules, `host all guest all scram-sha-256\n${readFileSync(rules)}`);
  await postgres.query(databaseUrl, 'select pg_reload_conf()');
  const port = await freePort();
  await startProcess(findProgram('nats-server'), ['-a', '127.0.0.1', '-p', `${port}`]).printed(/Server is ready/);
  const wrongNats = `nats://lab:wrong@127.0.0.1:${nats.port}`;
  const cases = [
    [() => work(wrongNats), /Authorization Violation/],
    [() => work(`127.0.0.1:${port}`), /has no JetStream/],
    [() => work(`http://127.0.0.1:${port}`), /must look like/],
    [() => serve(`--database-url ${databaseUrl} --nats-url ${wrongNats}`), /Authorization Violation/],
    [() => serve(`--database-url ${databaseUrl.replace('lab@', 'guest:wrong@')}`), /password authentication failed/],
    [() => serve(`--database-url ${databaseUrl}_absent`), /does not exist/],
    [() => serve(`--database-url ${databaseUrl}?sslrootcert=${join(rules, '../absent.pem')}`), /absent.pem/],
  ];
  for (const [start, reason] of cases) {
    const { code, stderr } = await start().ended;
    expect(code).toBeGreaterThan(0);
    expect(stderr).toMatch(reason);
    expect(stderr).not.toContain(WAITING);
  }
});

it('leaves a command that only asks to fail at once', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  const { code, stdout } = await cli(`doctor --nats-url ${address} --database-url postgres://lab@${address}/lab`);
  expect(code).toBe(1);
  expect(stdout).toMatch(/Cannot connect to Postgres.*Cannot connect to NATS/s);
});

it('has doctor try the streams, and leave none behind', async () => {
  const file = join(scratchFolder(), 'nats.conf');
  const account = (name, limits) => `${name}: { jetstream: ${limits}, users: [{ user: ${name}, password: lab }] }`;
  writeFileSync(file, `accounts {\n${account('roomy', 'enabled')}\n${account('tight', '{ max_streams: 2 }')}\n}`);
  const { port } = await startNats('-c', file);
  for (const [user, verdict] of [
    ['roomy', /nats +ok: version/],
    ['tight', /nats +failed: A trial of the streams.*maximum number of streams/],
  ]) {
    expect((await cli(`doctor --nats-url ${user}:lab@127.0.0.1:${port}`)).stdout).toMatch(verdict);
    const connection = await connect({ servers: `127.0.0.1:${port}`, user, pass: 'lab' });
    const { streams } = await (await jetstreamManager(connection)).getAccountInfo().finally(() => connection.close());
    expect(streams).toBe(0);
  }
});
