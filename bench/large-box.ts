import { collect, RitzscapeClient } from '../services/index.ts';
import { scratchFolder } from '../test/support/processes.ts';
import { type Build, builds } from './builds.ts';
import { cpuSeconds } from './rig.ts';
import { inTurn, rounded } from './support.ts';

/** About 200 droplets, on a grid of 216². Nearly every run ends on a state of its own, which is then certified. */
const PROBLEM = { functional: 'ohta-kawasaki', dim: 2, epsilon: 0.3, sigma: 1, mass: 0.3, lengths: 56 } as const;
/** The builds take turns, so that they meet the same load. */
const TURNS = { count: 4, runs: 16 };

interface Side {
  build: Build;
  client: RitzscapeClient;
  pid: number;
  /** CPU seconds of the whole process: its threads, its compiler and its database. */
  toStart: number;
  onRuns: number;
  campaignId?: string;
}

async function started(build: Build): Promise<Side> {
  const { grpc, pid } = await build.serve('--threads', '1', '--data', scratchFolder());
  return { build, client: new RitzscapeClient({ address: grpc }), pid, toStart: cpuSeconds(pid), onRuns: 0 };
}

async function takeTurn(side: Side): Promise<void> {
  const { build, client, pid } = side;
  const before = cpuSeconds(pid);
  if (side.campaignId) await client.extend(side.campaignId, { runs: TURNS.runs });
  side.campaignId ??= (await client.launch(await build.atRandom({ ...PROBLEM, runs: TURNS.runs, seed: 1 }))).id;
  for await (const _ of client.watch(side.campaignId));
  side.onRuns += cpuSeconds(pid) - before;
}

async function rowOf({ build, client, toStart, onRuns, campaignId = '' }: Side, last: Side): Promise<object> {
  const runs = await collect((page) => client.runs({ ...page, campaignId }));
  const states = await collect((page) => client.states({ ...page, campaignId }));
  const converged = runs.filter(({ status }) => status === 'converged').length;
  if (converged !== TURNS.count * TURNS.runs) throw new Error(`Only ${converged} of ${build.name}'s runs converged.`);
  return {
    build: build.name,
    runs: converged,
    states: states.length,
    minimizers: states.filter(({ stability }) => stability === 'minimizer').length,
    lowest: Math.min(...states.map(({ energy }) => energy)).toFixed(3),
    'CPU s to start': rounded(toStart),
    'CPU s on the runs': rounded(onRuns),
    'both, against the last': rounded((toStart + onRuns) / (last.toStart + last.onRuns)),
  };
}

/** The CPU that certified random runs take in a large box, on one thread of a new server. */
export async function benchLargeBox(): Promise<object[]> {
  const all = builds();
  const sides = await inTurn(all.length, (at) => started(all[at]));
  try {
    for (let turn = 0; turn < TURNS.count; turn++) for (const side of sides) await takeTurn(side);
    return await inTurn(sides.length, (at) => rowOf(sides[at], sides[sides.length - 1]));
  } finally {
    for (const { client } of sides) client.close();
  }
}
