import { join } from 'node:path';
import { defaultTolerance } from '../services/functional/reduced.ts';
import type { CampaignInput } from '../services/index.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { packageRoot } from '../services/model/package.ts';
import { gridFor } from '../services/regimes/choose.ts';
import { explore, withServer } from './server.ts';
import { inTurn, median, peer, rounded, runJson } from './support.ts';

const SEARCHES: { name: string; input: CampaignInput }[] = [
  { name: 'Ritzscape, `--starts random`', input: { starts: 'random' } },
  { name: 'The same with `--method grid`', input: { starts: 'random', method: 'grid' } },
  { name: 'Ritzscape, with its guesses', input: {} },
];
const SIDE = 9.8941;
const PROBLEM = { functional: 'ohta-kawasaki', dim: 3, epsilon: 0.4, sigma: 1, mass: 0.1, lengths: SIDE } as const;
const DENSITY = 0.2397416715;
const ENERGY = DENSITY * SIDE ** 3;
/** The grid that runs end on is off by 1e-5, and the nearest rival in this cube is 4e-4 higher. */
const SLACK = 5e-5;
const SEEDS = 10;

async function byScipy(...words: string[]): Promise<number> {
  const { problem, settings } = planCampaign(PROBLEM);
  const shared = [
    PROBLEM.epsilon,
    PROBLEM.sigma,
    PROBLEM.mass,
    SIDE,
    gridFor(problem, settings)[0],
    defaultTolerance(problem),
  ];
  const searches = await inTurn(SEEDS, (seed) =>
    peer<{ seconds: number }>('scipy_gyroid.py', ...shared, seed + 1, DENSITY, ...words),
  );
  return median(searches.map(({ seconds }) => seconds));
}

/** The median time to the first double gyroid in its own cube, on one core. */
export async function benchGyroid(): Promise<object[]> {
  const script = join(packageRoot, 'dist/bench/gyroid-search.js');
  const landed = await inTurn(SEARCHES.length, async (at) => {
    // Guesses are planned only within a campaign.
    if (SEARCHES[at].input.starts !== 'random') return undefined;
    const search = { input: { ...PROBLEM, ...SEARCHES[at].input }, seeds: SEEDS, energy: ENERGY, slack: SLACK };
    return median(await runJson<number[]>(process.execPath, script, JSON.stringify(search)));
  });
  const listed = await withServer(1, (client) =>
    inTurn(SEARCHES.length, async (at) =>
      median(
        await inTurn(SEEDS, (seed) =>
          explore(client, { ...PROBLEM, ...SEARCHES[at].input, runs: 200, seed: seed + 1 }, [ENERGY]),
        ),
      ),
    ),
  );
  const row = (search: string, lands?: number, isListed?: number): object => ({
    search,
    'seconds until a run lands on it': lands && rounded(lands),
    'until it is certified, named and listed': isListed && rounded(isListed),
  });
  return [
    ...SEARCHES.map(({ name }, at) => row(name, landed[at], listed[at])),
    row("SciPy's L-BFGS-B", await byScipy('stock')),
    row('An L-BFGS written in NumPy', await byScipy()),
  ];
}
