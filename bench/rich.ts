import { defaultTolerance } from '../services/functional/reduced.ts';
import { type CampaignInput, collect } from '../services/index.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { type Build, builds } from './builds.ts';
import { logged } from './rig.ts';
import { timedCampaign, withServer } from './server.ts';
import { inTurn, peer, rounded, runsAsked } from './support.ts';

const PROBLEM = { functional: 'ohta-kawasaki', dim: 2, epsilon: 0.02, sigma: 100, mass: 0.25 } as const;
const SEED = 1;
const RUNS = 1000;
/** A certificate holds four eigenvalues, and a verdict needs one. Every rate is set against the first of these. */
const PEERS = [
  { search: 'An L-BFGS written in NumPy, and LOBPCG for 4 eigenvalues', words: [4] },
  { search: 'The same for 1 eigenvalue', words: [1] },
  { search: "SciPy's L-BFGS-B, and `eigsh` for 4", words: [4, 'stock'] },
];

interface Haul {
  search: string;
  minimizers: number;
  seconds: number;
  cpuSeconds: number;
}

async function byRitzscape(search: string, input: CampaignInput, build?: Build): Promise<Haul & { side: number }> {
  const { states, ...figures } = await timedCampaign(input, build);
  // A close call is certified on a finer grid than the runs use.
  return logged({ search, ...figures, side: Math.min(...states.map(({ grid }) => grid[0])) });
}

async function byScipy(runs: number, side: number, { search, words }: (typeof PEERS)[number]): Promise<Haul> {
  const { epsilon, sigma, mass } = PROBLEM;
  const shared = [epsilon, sigma, mass, side, defaultTolerance(planCampaign(PROBLEM).problem), SEED, runs];
  const found = await peer<Omit<Haul, 'minimizers'> & { minimizers: object[] }>('scipy_rich.py', ...shared, ...words);
  return logged({ ...found, search, minimizers: found.minimizers.length });
}

/** Certified distinct minimizers a second, on one core. Every search has the same runs, so repeats weigh alike. */
export async function benchRich(): Promise<object[]> {
  const runs = runsAsked(RUNS);
  const input: CampaignInput = { ...PROBLEM, runs, seed: SEED };
  const all = builds();
  const atRandom = await inTurn(all.length, async (at) =>
    byRitzscape(`${all[at].name}, random starts`, await all[at].atRandom(input), all[at]),
  );
  const peers = await inTurn(PEERS.length, (at) => byScipy(runs, atRandom[0].side, PEERS[at]));
  const others = [
    await byRitzscape('Ritzscape, with its guesses', input),
    await byRitzscape('Ritzscape, random starts, `--method grid`', { ...input, starts: 'random', method: 'grid' }),
  ];
  const rateOf = ({ minimizers, seconds }: Haul): number => minimizers / seconds;
  return [...atRandom, ...others, ...peers].map((haul) => ({
    [`search, of ${runs.toLocaleString('en-US')} runs`]: haul.search,
    minimizers: haul.minimizers,
    seconds: rounded(haul.seconds),
    'CPU seconds': rounded(haul.cpuSeconds),
    'minimizers a second': rounded(rateOf(haul)),
    ratio: rounded(rateOf(haul) / rateOf(peers[0])),
  }));
}

const WINDOW = 200;

/** Whether runs slow down as the catalog fills: the time that a campaign's first and last runs take. */
export function benchGrowth(): Promise<object[]> {
  const runs = 10 * WINDOW;
  return withServer(2, async (client) => {
    const { id, createdAt } = await client.launch({ ...PROBLEM, runs, seed: SEED, starts: 'random' });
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
