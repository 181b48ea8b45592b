// A coordinator with its own NATS and Postgres, fed by replaying workers, and what each of them spends.
import { readdirSync, readFileSync } from 'node:fs';
import { type CampaignInput, RitzscapeClient } from '../services/index.ts';
import { finishedRuns } from '../services/model/catalog.ts';
import { cleanUp } from '../test/support/processes.ts';
import { freePort, startNats, startPostgres } from '../test/support/servers.ts';
import type { Build } from './builds.ts';
import { megabytesOf } from './footprint.ts';
import type { Fleet } from './replay.ts';
import { rounded } from './support.ts';

const TICKS_A_SECOND = 100;

function statOf(pid: number | string): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
  } catch {
    return [];
  }
}

/** With all its threads and its children, living or not. */
export function cpuSeconds(pid: number): number {
  const children = readdirSync('/proc').filter((each) => /^\d+$/.test(each) && statOf(each)[1] === pid);
  return [pid, ...children].flatMap((each) => statOf(each).slice(11, 15)).reduce((a, b) => a + b, 0) / TICKS_A_SECOND;
}

export type Sample = Record<
  'runs' | 'states' | 'seconds' | 'coordinator' | 'postgres' | 'nats' | 'workers' | 'bytes' | 'busy',
  number
>;

export interface Rig {
  fleet: Fleet;
  /** When the campaign was asked for, on the clock of a sample's `seconds`. */
  launchedAt: number;
  sample(): Promise<Sample>;
  megabytes(): number;
}

/** The coordinator, NATS, Postgres and the replaying workers all share the machine. */
export async function withRig<Result>(
  build: Build,
  input: CampaignInput,
  open: (natsUrl: string) => Promise<Fleet>,
  work: (rig: Rig) => Promise<Result>,
): Promise<Result> {
  const monitor = await freePort();
  const [nats, postgres] = [await startNats('-m', `${monitor}`), await startPostgres()];
  const server = await build.serve('--database-url', await postgres.newDatabase(), '--nats-url', nats.url);
  const client = new RitzscapeClient({ address: server.grpc });
  const fleet = await open(nats.url);
  const launchedAt = performance.now() / 1000;
  const { id } = await client.launch(await build.atRandom({ ...input, seed: 1 }));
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
    return await work({ fleet, launchedAt, sample, megabytes: () => Math.round(megabytesOf(server.pid, 'VmRSS')) });
  } finally {
    await fleet.stop();
    client.close();
    await cleanUp();
  }
}

export function between(before: Sample, after: Sample): Record<string, number> {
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

export function logged<Row>(row: Row): Row {
  console.error(JSON.stringify(row));
  return row;
}
