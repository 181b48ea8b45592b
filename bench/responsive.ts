// How long other requests wait while a coordinator does something large. BENCH_RUNS and BENCH_SIDE make it smaller.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { Coordinator } from '../services/coordinator/coordinator.ts';
import { type Database, FolderLock, openEmbedded, openPostgres } from '../services/coordinator/storage.ts';
import { RitzscapeClient } from '../services/index.ts';
import type { Job } from '../services/model/jobs.ts';
import { SILENT_LOG } from '../services/model/log.ts';
import type { Field } from '../services/model/problem.ts';
import type { Stop, Trail } from '../services/model/trail.ts';
import { Activity } from '../services/queue/activity.ts';
import { LocalQueue } from '../services/queue/local.ts';
import { openBus } from '../services/queue/nats/bus.ts';
import { NatsWorker } from '../services/queue/nats/nats-worker.ts';
import { cleanUp, scratchFolder } from '../test/support/processes.ts';
import { startNats, startPostgres, startServer } from '../test/support/servers.ts';
import { megabytesOf } from './footprint.ts';
import type { Wait } from './poller.ts';
import { record } from './replay.ts';
import { rounded, secondsOf } from './support.ts';

const RUNS = Number(process.env.BENCH_RUNS ?? 1_000_000);
const SIDE = Number(process.env.BENCH_SIDE ?? 256);
const SMALL = { dim: 1, epsilon: 0.04, mass: 0, seed: 1, method: 'grid' } as const;
const LARGE = { epsilon: 0.05, mass: 0 };
/** The embedded catalog tidies up a little after a write, and that counts too. */
const AFTERMATH_MS = 1500;

interface Rig {
  client: RitzscapeClient;
  http: string;
  natsUrl: string;
  measure(name: string, work: () => Promise<unknown>): Promise<void>;
}

interface Storage {
  flags: string[];
  /** Before the server starts. */
  use(work: (database: Database) => Promise<void>): Promise<void>;
}

const STORAGES: Record<string, () => Promise<Storage>> = {
  async embedded(): Promise<Storage> {
    const folder = scratchFolder();
    const use: Storage['use'] = async (work) => {
      const lock = FolderLock.acquire(folder);
      await work(await openEmbedded(lock)).finally(() => lock.release());
    };
    return { flags: ['--data', folder], use };
  },
  async Postgres(): Promise<Storage> {
    const url = await (await startPostgres()).newDatabase();
    return { flags: ['--database-url', url], use: async (work) => work(await openPostgres(url, SILENT_LOG, () => {})) };
  },
};

/** A row for each thing that `work` measures, on each kind of storage. `prepare` must close the database. */
async function onEachStorage(
  work: (rig: Rig) => Promise<void>,
  prepare?: (database: Database) => Promise<void>,
): Promise<object[]> {
  const rows: object[] = [];
  for (const [storage, open] of Object.entries(STORAGES)) {
    const [{ flags, use }, nats] = [await open(), await startNats()];
    if (prepare) await use(prepare);
    const server = await startServer([...flags, '--nats-url', nats.url]);
    const client = new RitzscapeClient({ address: server.grpc });
    const poller = fork(new URL('poller.js', import.meta.url), [server.grpc, server.http, String(server.pid)]);
    const nextWait = async (): Promise<Wait> => (await once(poller, 'message'))[0];
    const measure: Rig['measure'] = async (name, step) => {
      const seconds = rounded(await secondsOf(step));
      await sleep(AFTERMATH_MS);
      poller.send('report');
      const longest = await nextWait();
      const wait = { 'longest wait, s': rounded(longest.seconds), 'in CPU, s': rounded(longest.cpuSeconds) };
      rows.push({ storage, work: name, seconds, ...wait, 'peak MB': Math.round(megabytesOf(server.pid, 'VmHWM')) });
    };
    try {
      await nextWait();
      await work({ client, http: server.http, natsUrl: nats.url, measure });
    } finally {
      poller.disconnect();
      client.close();
      await cleanUp();
    }
  }
  return rows;
}

async function drain(items: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of items);
}

async function get(http: string, path: string): Promise<void> {
  const response = await fetch(new URL(path, http));
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  await response.arrayBuffer();
}

/** A steady slab, with a ripple so that it does not compress. */
function largeField(): Field {
  const values = new Float64Array(SIDE ** 3).map((_, at) => {
    const depth = 0.25 - Math.abs(Math.floor(at / SIDE ** 2) / SIDE - 0.5);
    return Math.tanh(depth / (Math.SQRT2 * LARGE.epsilon)) + 1e-9 * Math.sin(at);
  });
  return { shape: [SIDE, SIDE, SIDE], lengths: [1, 1, 1], values };
}

/** A worker that solves nothing: it sends each field back, with the figures of a small run. Returns how to stop it. */
async function startEcho(natsUrl: string, [landed, certified]: Stop[]): Promise<() => Promise<void>> {
  const pursue = async ({ key, task }: Job): Promise<Trail> => {
    const stop = task.kind === 'certify' ? certified : landed;
    if (!('landing' in stop && 'field' in task)) throw new Error('Only an import can be echoed.');
    return { runIndex: key.runIndex, stops: [{ ...stop, landing: { ...stop.landing, field: task.field } } as Stop] };
  };
  const bus = await openBus({ natsUrl, natsNamespace: 'ritzscape' }, SILENT_LOG);
  const runner = { slots: 1, engineName: 'echo', hasRoomFor: (): boolean => true, pursue };
  const worker = new NatsWorker(bus, new Activity(runner, Number.MAX_SAFE_INTEGER), SILENT_LOG);
  const working = worker.run();
  return () => {
    worker.abandon();
    return working.finally(() => bus.connection.close());
  };
}

export async function benchResponsive(): Promise<object[]> {
  const [field, [{ stops }]] = [largeField(), await record({ ...SMALL, ...LARGE, dim: 3 }, 1)];
  return onEachStorage(async ({ client, http, natsUrl, measure }) => {
    await measure(`launch, cancel and delete ${RUNS} runs`, async () => {
      const { id } = await client.launch({ ...SMALL, runs: RUNS });
      await client.cancel(id);
      await client.delete(id);
    });
    const stopEcho = await startEcho(natsUrl, stops);
    let id = '';
    await measure(`import ${SIDE}³, send it out, and record its state`, async () => {
      ({ id } = await client.import(field, LARGE));
      await drain(client.watch(id));
    }).finally(stopEcho);
    const [state] = (await client.states({ campaignId: id })).items;
    if (!state) throw new Error(`The import found no state: ${(await client.runs()).items[0].reason}`);
    await measure('stream and draw that state', async () => {
      await client.field(state.id);
      await get(http, `/api/v1/states/${state.id}/field.png`);
    });
    await measure('delete it', () => client.delete(id));
  });
}

/** A finished campaign, all of whose runs are copies of its first. */
async function storeRuns(database: Database): Promise<void> {
  const coordinator = await Coordinator.start(database, new LocalQueue(1));
  const { id } = await coordinator.launch({ ...SMALL, runs: 1 });
  await drain(coordinator.watch(id));
  await database.write(async (queries) => {
    const columns = sql.raw(
      'campaign_id, problem_id, status, step, state_id, energy, residual, orientation, alignment',
    );
    await queries.execute(sql`
      insert into runs (index, ${columns}) select copy, ${columns} from runs, generate_series(1, ${RUNS - 1}::int) as copy`);
    await queries.execute(sql`
      update campaigns set total = ${RUNS}, converged = ${RUNS}, scope = scope || jsonb_build_object('runsEach', ${RUNS}::int)`);
    await queries.execute(sql`update campaign_states set hits = ${RUNS} where hits > 0`);
  }, 'long');
  await coordinator.close();
}

/** The same, for a campaign whose runs have all been made. */
export function benchResponsiveStored(): Promise<object[]> {
  return onEachStorage(async ({ client, http, measure }) => {
    const [{ id }] = (await client.campaigns()).items;
    const [state] = (await client.states()).items;
    await measure(`coverage of ${RUNS} finished runs`, () => client.coverage(id));
    await measure('their pages', async () => {
      for (const path of [`campaigns/${id}/charts`, `states/${state.id}/provenance`])
        await get(http, `/api/v1/${path}`);
      for (const status of [undefined, 'failed', 'pending'] as const) await client.runs({ campaignId: id, status });
    });
    await measure('dump them', () => drain(client.dump()));
    await measure('delete them', () => client.delete(id));
  }, storeRuns);
}
