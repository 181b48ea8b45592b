import { defaultTolerance } from '../services/functional/reduced.ts';
import { collect, type RitzscapeClient } from '../services/index.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import type { Method } from '../services/model/choices.ts';
import { withServer } from './server.ts';
import { inTurn, peer, rounded, secondsOf } from './support.ts';

const PROBLEM = { functional: 'ohta-kawasaki', dim: 2, epsilon: 0.02, sigma: 100, mass: 0.25 } as const;
const SEED = 1;
/** A certificate holds four eigenvalues, and a verdict needs one. */
const PEERS = [
  { search: 'SciPy: L-BFGS-B, eigsh for 4', words: [4, 'stock'] },
  { search: 'SciPy: own L-BFGS, LOBPCG for 4', words: [4] },
  { search: 'SciPy: own L-BFGS, LOBPCG for 1', words: [1] },
];

interface Haul {
  search: string;
  minimizers: number;
  seconds: number;
}

/** It leaves the catalog empty. */
async function byRitzscape(client: RitzscapeClient, runs: number, method?: Method): Promise<Haul & { side: number }> {
  let id = '';
  const seconds = await secondsOf(async () => {
    ({ id } = await client.launch({ ...PROBLEM, runs, seed: SEED, method }));
    for await (const _ of client.watch(id));
  });
  const { status, settings } = await client.campaign(id);
  const states = await collect((page) => client.states({ ...page, campaignId: id }));
  if (status !== 'completed' || states.length === 0)
    throw new Error(`The campaign is ${status}, with ${states.length} states.`);
  await client.delete(id);
  return {
    search: `Ritzscape, ${settings.method}`,
    minimizers: states.filter(({ stability }) => stability === 'minimizer').length,
    seconds,
    // A close call is certified on a finer grid than the runs use.
    side: Math.min(...states.map(({ grid }) => grid[0])),
  };
}

async function byScipy(runs: number, side: number, { search, words }: (typeof PEERS)[number]): Promise<Haul> {
  const { epsilon, sigma, mass } = PROBLEM;
  const shared = [epsilon, sigma, mass, side, defaultTolerance(planCampaign(PROBLEM).problem), SEED, runs];
  const { seconds, minimizers } = await peer<{ seconds: number; minimizers: object[] }>(
    'scipy_rich.py',
    ...shared,
    ...words,
  );
  return { search, minimizers: minimizers.length, seconds };
}

/** Certified distinct minimizers a second, on one core. Every search has the same runs, so repeats weigh alike. */
export async function benchRich(): Promise<object[]> {
  const runs = Number(process.env.BENCH_RUNS ?? 200);
  if (!(Number.isInteger(runs) && runs > 0)) throw new Error('BENCH_RUNS must be a positive whole number.');
  const ours = await withServer(1, async (client) => [
    await byRitzscape(client, runs),
    await byRitzscape(client, runs, 'grid'),
  ]);
  const peers = await inTurn(PEERS.length, (at) => byScipy(runs, ours[0].side, PEERS[at]));
  return [...ours, ...peers].map(({ search, minimizers, seconds }) => ({
    search,
    runs,
    minimizers,
    seconds: rounded(seconds),
    'minimizers a second': rounded(minimizers / seconds),
    'ritz against it': rounded(ours[0].minimizers / ours[0].seconds / (minimizers / seconds)),
  }));
}

const WINDOW = 200;

/** Whether runs slow down as the catalog fills: the time that a campaign's first and last runs take. */
export function benchGrowth(): Promise<object[]> {
  const runs = 10 * WINDOW;
  return withServer(2, async (client) => {
    const { id, createdAt } = await client.launch({ ...PROBLEM, runs, seed: SEED });
    for await (const _ of client.watch(id));
    const ended = await collect((page) => client.runs({ ...page, campaignId: id }));
    const times = [createdAt, ...ended.map(({ finishedAt }) => finishedAt as string).sort()].map(
      (time) => Date.parse(time) / 1000,
    );
    const [first, last] = [0, runs - WINDOW].map((from) => times[from + WINDOW] - times[from]);
    const { stateCount } = await client.campaign(id);
    return [
      {
        runs,
        states: stateCount,
        seconds: rounded(times[runs] - times[0]),
        'first 200 s': rounded(first),
        'last 200 s': rounded(last),
        ratio: rounded(last / first),
      },
    ];
  });
}
