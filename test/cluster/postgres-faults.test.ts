import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { RitzscapeClient } from '../../services/index.ts';
import { finish } from '../support/catalog.ts';
import { sharedPostgres as postgres, QUICK } from '../support/cluster.ts';
import { lockTable, sessionsWhere, startPooler, startRelay } from '../support/postgres-faults.ts';
import { startCli, until } from '../support/processes.ts';
import { startServer } from '../support/servers.ts';

const CAMPAIGN = { ...QUICK, runs: 1 };

const serveWords = (url) => ['--database-url', url, '--threads', '1'];
const startServing = (url) => startCli(['serve', '--grpc-port', '0', ...serveWords(url)]);
const within = (seconds, promise) => Promise.race([promise, sleep(1000 * seconds, 'still waiting', { ref: false })]);
const untilSession = (url, condition) =>
  until(async () => (await postgres.query(url, sessionsWhere(condition))).length > 0, condition);

async function serve(url, onTestFinished) {
  const server = await startServer(serveWords(url));
  const client = new RitzscapeClient({ address: server.grpc });
  onTestFinished(() => client.close());
  const explore = async () => (await finish(client, (await client.launch(CAMPAIGN)).id)).campaign.status;
  return { server, client, explore };
}

describe.concurrent('a coordinator', () => {
  it('obeys SIGTERM while Postgres is frozen', async ({ onTestFinished }) => {
    const relay = await startRelay(await postgres.newDatabase());
    onTestFinished(relay.close);
    const { server } = await serve(relay.url, onTestFinished);
    relay.isFrozen = true;
    const statusOf = async (path) => (await within(8, fetch(server.http + path))).status;
    expect([await statusOf('/readyz'), await statusOf('/healthz')]).toEqual([503, 200]);
    expect(await within(20, server.stop())).toHaveProperty('code');
  });

  it('obeys SIGTERM while a lock keeps it from starting', async ({ onTestFinished }) => {
    const url = await postgres.newDatabase();
    await (await startServer(serveWords(url))).stop();
    onTestFinished(await lockTable(url, 'leadership'));
    const server = startServing(url);
    await untilSession(url, "wait_event_type = 'Lock'");
    expect(await within(20, server.stop())).toMatchObject({
      stderr: expect.stringContaining('could not stop in time'),
    });
  });

  it('goes on after more transactions were cut at their start than it has connections', async ({ onTestFinished }) => {
    const relay = await startRelay(await postgres.newDatabase());
    onTestFinished(relay.close);
    const { client, explore } = await serve(relay.url, onTestFinished);
    relay.cutsAt = /begin(;|\0)/;
    for (let round = 0; round < 14; round++) await expect(client.launch(CAMPAIGN)).rejects.toThrow(/Try again/);
    relay.cutsAt = undefined;
    expect(await explore()).toBe('completed');
  });

  it('takes over from one that froze in the middle of a write', async ({ onTestFinished }) => {
    const url = await postgres.newDatabase();
    const first = await serve(url, onTestFinished);
    const unlock = await lockTable(url, 'campaigns');
    first.client.launch(CAMPAIGN).catch(() => {});
    await untilSession(url, "wait_event_type = 'Lock'");
    first.server.signal('SIGSTOP');
    await unlock();
    const holdsLock = "pid in (select pid from pg_locks where locktype = 'advisory')";
    await postgres.query(url, sessionsWhere(holdsLock, 'pg_terminate_backend(pid)'));

    const second = await within(60, serve(url, onTestFinished));
    expect(second).not.toBe('still waiting');
    expect(await second.explore()).toBe('completed');
    first.server.signal('SIGCONT');
    expect(await first.server.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('taken over') });
    expect((await second.client.campaigns()).items).toHaveLength(1);
  });

  it('runs campaigns while a client has stopped in the middle of a restore', async ({ onTestFinished }) => {
    const { client, explore } = await serve(await postgres.newDatabase(), onTestFinished);
    const archive = gzipSync('ritzscape-archive 1\nend\n');
    let goOn = () => {};
    const paused = new Promise((resolve) => {
      goOn = resolve;
    });
    async function* haltingly() {
      yield archive.subarray(0, 12);
      await paused;
      yield archive.subarray(12);
    }
    const restored = client.restore(haltingly());
    await sleep(500);
    const status = await within(60, explore());
    goOn();
    expect([status, await restored]).toEqual(['completed', { campaigns: 0, runs: 0, states: 0 }]);
  });

  it('holds no transaction for a client that has stopped in the middle of a dump', async ({ onTestFinished }) => {
    const url = await postgres.newDatabase();
    const { client, explore } = await serve(url, onTestFinished);
    await explore();
    // More than all the buffers on the way can hold.
    await postgres.query(
      url,
      `insert into runs (campaign_id, index, problem_id, status)
        select id, generate_series(1, 160), problem_id, 'failed' from campaigns;
      insert into traces select campaign_id, index, '\\x${randomBytes(200_000).toString('hex')}' from runs where index > 0`,
    );
    const dump = client.dump()[Symbol.asyncIterator]();
    await dump.next();
    const open = () => postgres.query(url, sessionsWhere("xact_start < now() and query ~ 'fetch|declare|close'"));
    await until(async () => (await open()).length === 0, 'the snapshot to end', 60);
    let bytes = 0;
    for (let step = await dump.next(); !step.done; step = await dump.next()) bytes += step.value.length;
    expect(bytes).toBeGreaterThan(30e6);
  });

  it('names a pooler in transaction mode, and leaves no lock behind', async () => {
    const url = await postgres.newDatabase();
    const server = startServing(await startPooler(url, ['pool_mode = transaction']));
    expect(await within(60, server.ended)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('pooler in transaction or statement mode'),
    });
    const locks = sessionsWhere("pid in (select pid from pg_locks where locktype = 'advisory')");
    expect(await postgres.query(url, locks)).toEqual([]);
  });
});
