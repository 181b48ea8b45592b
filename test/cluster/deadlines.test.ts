import { describe, expect, it } from 'vitest';
import { isPassingFailure } from '../../db/database.ts';
import { openPostgres, probePostgres } from '../../db/postgres.ts';
import { DEADLINES } from '../../db/postgres-deadlines.ts';
import { serveGrpc } from '../../services/api/grpc/server.ts';
import { serveDashboard } from '../../services/api/http/dashboard.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { RitzscapeClient } from '../../services/index.ts';
import { messageOf } from '../../services/model/errors.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { sharedPostgres as postgres } from '../support/cluster.ts';
import { lockTable, startPooler, startRelay } from '../support/postgres-faults.ts';
import { until } from '../support/processes.ts';

const LOOPBACK = { host: '127.0.0.1', port: 0 };
const never = () => new Promise(() => {});

async function open(onTestFinished, { usual, ...others } = {}) {
  const url = await postgres.newDatabase();
  const relay = await startRelay(url);
  const deadlines = { ...DEADLINES, ...others, usual: { ...DEADLINES.usual, ...usual } };
  const database = await openPostgres(relay.url, SILENT_LOG, () => {}, deadlines);
  onTestFinished(() => database.close().finally(relay.close));
  return { url, relay, database };
}

async function coordinate(onTestFinished, database, queue = new LocalQueue(1)) {
  const coordinator = await Coordinator.start({ ...database, close: async () => {} }, queue);
  const http = await serveDashboard(coordinator, LOOPBACK, SILENT_LOG);
  onTestFinished(() => http.close().then(() => coordinator.close()));
  return { coordinator, statusOf: async (path) => (await fetch(http.url + path)).status };
}

const failureOf = (work) =>
  work.then(
    () => 'none',
    (error) => `${isPassingFailure(error) ? 'passing' : 'lasting'}: ${messageOf(error)}`,
  );

describe.concurrent('deadlines', () => {
  it.for([
    ['lock', (queries) => queries.execute('select from runs'), /lock timeout/],
    ['statement', (queries) => queries.execute('select pg_sleep(60)'), /statement timeout/],
    ['pause', never, /idle-in-transaction timeout/],
    ['whole', never, /did not finish the work/],
  ])('for a %s fail in passing, and free the slot', async ([name, work, message], { onTestFinished }) => {
    const { url, database } = await open(onTestFinished, { usual: { [name]: 500 } });
    onTestFinished(await lockTable(url, 'runs'));
    const failures = await Promise.all(Array.from({ length: 13 }, () => failureOf(database.write(work))));
    for (const failure of failures) expect(failure).toMatch(new RegExp(`^passing: .*${message.source}`));
    expect(await failureOf(database.write((queries) => queries.execute('select pg_sleep(0.7)'), 'long'))).toBe('none');
  });

  it('end even long work when Postgres freezes, which fails /readyz alone', async ({ onTestFinished }) => {
    const { relay, database } = await open(onTestFinished, { silence: 1500, absence: 1500, connect: 3000 });
    const { statusOf } = await coordinate(onTestFinished, database);
    const freeze = (queries) => {
      relay.isFrozen = true;
      return queries.execute('select 1');
    };
    expect(await failureOf(database.write(freeze, 'long'))).toMatch(/^passing: Postgres did not answer/);
    const [failure, ...statuses] = await Promise.all([
      failureOf(database.write(freeze)),
      statusOf('/readyz'),
      statusOf('/healthz'),
    ]);
    expect([failure, statuses]).toEqual([expect.stringMatching(/^passing/), [503, 200]]);
    relay.isFrozen = false;
    await until(async () => (await statusOf('/readyz')) === 200, 'Postgres');
  });

  it('take the lock from a coordinator that has fallen silent', async ({ onTestFinished }) => {
    const { url, relay } = await open(onTestFinished, { silence: 1000, absence: 1500 });
    relay.isFrozen = true;
    await (await openPostgres(url, SILENT_LOG, () => {})).close();
  });

  it('fail /healthz while the pool is stuck or the queue is closed for good', async ({ onTestFinished }) => {
    const { database } = await open(onTestFinished, { starvation: 200, usual: { whole: 2500 } });
    const queue = new LocalQueue(1);
    const { statusOf } = await coordinate(onTestFinished, database, queue);
    const held = Array.from({ length: 12 }, () => failureOf(database.write(never)));
    await until(async () => (await statusOf('/healthz')) === 503, 'the check to fail', 10);
    await Promise.all(held);
    expect(await statusOf('/healthz')).toBe(200);
    queue.whyStuck = () => 'The connection is closed.';
    expect(await statusOf('/healthz')).toBe(503);
  });

  it('end a call whose client answers pings but neither sends nor reads', async ({ onTestFinished }) => {
    const { coordinator } = await coordinate(onTestFinished, (await open(onTestFinished)).database);
    let isDumping = true;
    coordinator.dump = async function* () {
      try {
        for (;;) yield new Uint8Array(2 ** 20);
      } finally {
        isDumping = false;
      }
    };
    const server = await serveGrpc(coordinator, LOOPBACK, SILENT_LOG, { reflects: false, idleMs: 1000 });
    const client = new RitzscapeClient({ address: server.address });
    const dump = client.dump()[Symbol.asyncIterator]();
    onTestFinished(() =>
      dump
        .return()
        .then(() => client.close())
        .then(server.close),
    );
    async function* stalled() {
      yield Uint8Array.of(0x1f);
      await never();
    }
    await dump.next();
    await expect(client.restore(stalled())).rejects.toThrow(/sent and read nothing for 1 s/);
    await until(() => !isDumping, 'the dump to be dropped', 10);
  });
});

it('accepts a pooler in session mode, and names one that hands out its servers in turn', async () => {
  const url = await postgres.newDatabase();
  await (await openPostgres(await startPooler(url, ['pool_mode = session']), SILENT_LOG, () => {})).close();
  const rotating = await startPooler(url, ['pool_mode = transaction', 'server_round_robin = 1']);
  await Promise.all([1, 2].map(() => postgres.query(rotating, 'select pg_sleep(0.2)')));
  await expect(probePostgres(rotating)).rejects.toThrow(/pooler in transaction or statement mode/);
});
