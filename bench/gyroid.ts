import { join } from 'node:path';
import { defaultTolerance } from '../services/functional/reduced.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { packageRoot } from '../services/model/package.ts';
import { gridFor } from '../services/regimes/choose.ts';
import { explore, withServer } from './server.ts';
import { inTurn, median, peer, rounded, runJson } from './support.ts';

const METHODS = ['ritz', 'grid'] as const;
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
  const landed = await inTurn(METHODS.length, async (at) => {
    const search = { input: { ...PROBLEM, method: METHODS[at] }, seeds: SEEDS, energy: ENERGY, slack: SLACK };
    return median(await runJson<number[]>(process.execPath, script, JSON.stringify(search)));
  });
  const listed = await withServer(1, (client) =>
    inTurn(METHODS.length, async (at) =>
      median(
        await inTurn(SEEDS, (seed) =>
          explore(client, { ...PROBLEM, method: METHODS[at], runs: 200, seed: seed + 1 }, [ENERGY]),
        ),
      ),
    ),
  );
  const [stock, tuned] = [await byScipy('stock'), await byScipy()];
  const rows: [string, number][] = [
    ...METHODS.map((method, at): [string, number] => [`Ritzscape, ${method}: a run lands on it`, landed[at]]),
    ...METHODS.map((method, at): [string, number] => [
      `Ritzscape, ${method}: certified and in the catalog`,
      listed[at],
    ]),
    ['SciPy: L-BFGS-B', stock],
    ['SciPy: own L-BFGS', tuned],
  ];
  return rows.map(([search, seconds]) => ({
    search,
    seconds: rounded(seconds),
    'L-BFGS-B against it': rounded(stock / seconds),
    'own L-BFGS against it': rounded(tuned / seconds),
  }));
}
