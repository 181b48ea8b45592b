import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { cliJson, scratchFolder } from '../support/processes.ts';
import { startNats, startPostgres, startServer } from '../support/servers.ts';

const POINTS = 2 ** 24;
const EXPLORE = 'explore --dim 1 --epsilon 0.04 --mass 0.6 --seed 1';
const postgres = await startPostgres();

/** With NATS and no workers, a coordinator does nothing but what the test asks. */
async function serve({ isEmbedded = false, isIdle = true } = {}) {
  const url = isEmbedded ? undefined : await postgres.newDatabase();
  const words = [
    ...(url ? ['--database-url', url] : ['--data', join(scratchFolder(), 'data')]),
    ...(isIdle ? ['--nats-url', (await startNats()).url] : ['--threads', '1']),
  ];
  const server = await startServer(words);
  onTestFinished(() => server.stop('SIGKILL'));
  const peakMegabytes = () => Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`))[1] / 1000);
  const run = async (command) => {
    const started = performance.now();
    const result = await cliJson(`${command} --server ${server.grpc}`);
    const seconds = ((performance.now() - started) / 1000).toFixed(0);
    console.log(`${url ? 'Postgres' : 'embedded'} ${command.split(' ')[0]}: ${seconds} s, peak ${peakMegabytes()} MB`);
    return result;
  };
  return { url, run, peakMegabytes };
}

/** From Postgres to the embedded catalog, and on to another Postgres. */
async function carry(source) {
  const [embedded, target] = [await serve({ isEmbedded: true }), await serve()];
  const file = join(scratchFolder(), 'catalog.rzs');
  for (const [from, to] of [
    [source, embedded],
    [embedded, target],
  ]) {
    await from.run(`dump --out ${file}`);
    await to.run(`restore ${file}`);
  }
  return { embedded, target };
}

it('carries the largest fields, in memory that does not grow with their number', async () => {
  const source = await serve({ isIdle: false });
  await source.run(`${EXPLORE} --runs 1`);
  const client = new pg.Client(source.url);
  await client.connect();
  await client.query('update state_fields set field = $1', [randomBytes(8 * POINTS)]);
  await client.query('insert into imports select id, $1 from campaigns', [randomBytes(8 * POINTS)]);
  // Postgres compresses this one.
  await client.query(`insert into landings select id, 0, '{}', null, $1 from campaigns`, [
    Buffer.alloc(8 * POINTS, 'plateau'),
  ]);
  await client.end();
  const before = source.peakMegabytes();

  const { embedded, target } = await carry(source);
  const digests = ['state_fields', 'imports', 'landings'].map((table) => `select md5(field) from ${table}`);
  const [given, kept] = [source, target].map(({ url }) => postgres.query(url, `${digests.join(' union ')} order by 1`));
  expect(await kept).toEqual(await given);
  expect(source.peakMegabytes() - before).toBeLessThan(300);
  expect(target.peakMegabytes()).toBeLessThan(400);
  expect(embedded.peakMegabytes()).toBeLessThan(1500);
});

it('launches, carries and deletes a million runs', async () => {
  const source = await serve();
  const launched = await source.run(`${EXPLORE} --runs 1000000 --detach`);
  const { id } = launched.campaign;
  await source.run(`cancel ${id}`);
  await postgres.query(
    source.url,
    `insert into traces select campaign_id, index, sha256(index::text::bytea) from runs`,
  );

  const { embedded, target } = await carry(source);
  const totals = `select count(*), sum(hashtext(runs::text)) as runs, sum(hashtext(traces::text)) as traces
    from runs join traces on traces.campaign_id = runs.campaign_id and run_index = index`;
  expect(await postgres.query(target.url, totals)).toEqual(await postgres.query(source.url, totals));
  for (const each of [target, embedded]) await each.run(`delete ${id}`);
  expect(Math.max(source.peakMegabytes(), target.peakMegabytes())).toBeLessThan(400);
  expect(embedded.peakMegabytes()).toBeLessThan(1500);
});
