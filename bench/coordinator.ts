import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CampaignInput, RitzscapeClient } from '../services/index.ts';
import { finishedRuns } from '../services/model/catalog.ts';
import { cleanUp } from '../test/support/processes.ts';
import { freePort, startNats, startPostgres, startServer } from '../test/support/servers.ts';
import { megabytesOf } from './footprint.ts';
import { type Fleet, record, type Script, startFleet } from './replay.ts';
import { inTurn, rounded } from './support.ts';

const TICKS_A_SECOND = 100;
const MOST_RUNS = 1_000_000;

function statOf(pid: number | string): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
  } catch {
    return [];
  }
}

/** With all its threads and its children, living or not. */
function cpuSeconds(pid: number): number {
  const children = readdirSync('/proc').filter((each) => /^\d+$/.test(each) && statOf(each)[1] === pid);
  return [pid, ...children].flatMap((each) => statOf(each).slice(11, 15)).reduce((a, b) => a + b, 0) / TICKS_A_SECOND;
}

type Sample = Record<
  'runs' | 'states' | 'seconds' | 'coordinator' | 'postgres' | 'nats' | 'workers' | 'bytes' | 'busy',
  number
>;

interface Rig {
  sample(): Promise<Sample>;
  megabytes(): number;
}

/** The coordinator, NATS, Postgres and the replaying workers all share the machine. */
async function withRig<Result>(
  input: CampaignInput,
  open: (natsUrl: string) => Promise<Fleet>,
  work: (rig: Rig) => Promise<Result>,
): Promise<Result> {
  const monitor = await freePort();
  const [nats, postgres] = [await startNats('-m', `${monitor}`), await startPostgres()];
  const server = await startServer(['--database-url', await postgres.newDatabase(), '--nats-url', nats.url]);
  const client = new RitzscapeClient({ address: server.grpc });
  const fleet = await open(nats.url);
  const { id } = await client.launch({ ...input, seed: 1 });
  const sample = async (): Promise<Sample> => {
    const { runs, stateCount } = await client.campaign(id);
    if (runs.failed > 0) throw new Error(`Runs failed:\n${server.stderr.slice(-2000)}`);
    const { in_bytes } = (await (await fetch(`http://127.0.0.1:${monitor}/varz`)).json()) as { in_bytes: number };
    const { user, system } = process.cpuUsage();
    return {
      ...{
        runs: finishedRuns(runs),
        states: stateCount,
        seconds: performance.now() / 1000,
        bytes: in_bytes,
        busy: fleet.busySeconds(),
      },
      ...{
        coordinator: cpuSeconds(server.pid),
        postgres: cpuSeconds(postgres.process.pid),
        nats: cpuSeconds(nats.process.pid),
      },
      workers: (user + system) / 1e6,
    };
  };
  try {
    return await work({ sample, megabytes: () => Math.round(megabytesOf(server.pid, 'VmRSS')) });
  } finally {
    await fleet.stop();
    client.close();
    await cleanUp();
  }
}

function between(before: Sample, after: Sample): Record<string, number> {
  const change = (key: keyof Sample): number => after[key] - before[key];
  const each = (key: keyof Sample): number => rounded((1000 * change(key)) / change('runs'));
  return {
    'runs a second': rounded(change('runs') / change('seconds')),
    'coordinator ms': each('coordinator'),
    'Postgres ms': each('postgres'),
    'NATS ms': each('nats'),
    'workers ms': each('workers'),
    'NATS kB': rounded(change('bytes') / change('runs') / 1000),
  };
}

function logged<Row>(row: Row): Row {
  console.error(JSON.stringify(row));
  return row;
}

async function reach({ sample }: Rig, runs: number): Promise<Sample> {
  for (;;) {
    const now = await sample();
    if (now.runs >= runs) return now;
    await sleep(now.runs < 10_000 ? 100 : 500);
  }
}

/** Each run is answered at once. CPU time and bytes are for one run. BENCH_RUNS shortens it. */
export async function benchCoordinator(): Promise<object[]> {
  const last = Number(process.env.BENCH_RUNS ?? MOST_RUNS);
  const marks = [1000, 10_000, 100_000, 500_000].filter((mark) => mark < last).concat(last);
  const tables = await inTurn(2, async (which) => {
    const preset = ['paper-2d', 'zoo'][which];
    const script: Script = { recordings: await record({ preset }, 12), sleeps: false };
    return withRig(
      { preset, runs: last },
      (url) => startFleet(url, script, 8, 32),
      async (rig) => {
        let before = await reach(rig, marks[0]);
        return inTurn(marks.length - 1, async (at) => {
          const [from, to] = [before, await reach(rig, marks[at + 1])];
          before = to;
          return logged({ preset, runs: `${from.runs} to ${to.runs}`, ...between(from, to), MB: rig.megabytes() });
        });
      },
    );
  });
  return tables.flat();
}

/** A thousand slots on a hundred connections, whose runs sleep for their recorded time. */
export async function benchCluster(): Promise<object[]> {
  const landscapes = [
    { name: 'zoo', input: { preset: 'zoo' }, isAlwaysNew: false },
    { name: 'every run a new state', input: { preset: 'ohta-kawasaki' }, isAlwaysNew: true },
  ];
  const [settling, measuring] = [90_000, 30_000];
  return inTurn(landscapes.length, async (which) => {
    const { name, input, isAlwaysNew } = landscapes[which];
    const script: Script = { recordings: await record(input, 12), sleeps: true, isAlwaysNew };
    return withRig(
      { ...input, runs: 300_000 },
      (url) => startFleet(url, script, 100, 10),
      async (rig) => {
        await sleep(settling);
        const before = await rig.sample();
        await sleep(measuring);
        const after = await rig.sample();
        const seconds = after.seconds - before.seconds;
        return logged({
          landscape: name,
          'busy %': rounded((after.busy - before.busy) / seconds / 10),
          'states a second': rounded((after.states - before.states) / seconds),
          ...between(before, after),
          MB: rig.megabytes(),
        });
      },
    );
  });
}
