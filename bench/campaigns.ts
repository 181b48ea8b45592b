import { defaultTolerance } from '../services/functional/reduced.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import type { Method } from '../services/model/choices.ts';
import { jsonOf } from '../services/model/problem-json.ts';
import { gridFor } from '../services/regimes/choose.ts';
import { explore, withServer } from './server.ts';
import { inTurn, median, peer, rounded } from './support.ts';

const SEEDS = 10;

/** Each with the energies of its reference minimizers. The peer gives up after `peerCap` runs. */
const PROBLEMS = [
  {
    preset: 'paper-2d',
    runs: 96,
    peerRuns: 48,
    peerCap: 200,
    minimizers: [0.01885618083, 0.02335084286, 0.02382510912, 0.02666666667],
  },
  {
    preset: 'zoo',
    runs: 128,
    peerRuns: 20,
    peerCap: 20,
    minimizers: [0.03628494511, 0.03751267667, 0.03771236166, 0.04018101673],
  },
];

interface PeerResult {
  seconds: number;
  runs: number;
  hasAll: boolean;
}

function runPeer(preset: string, seed: number, runs: number, wanted: number[] = []): Promise<PeerResult> {
  const { problem, settings } = planCampaign({ preset });
  const { dim, epsilon, mass } = jsonOf(problem);
  return peer(
    'scipy_multistart.py',
    dim,
    epsilon,
    mass,
    gridFor(problem, settings)[0],
    defaultTolerance(problem),
    seed,
    runs,
    ...wanted,
  );
}

/** Whole campaigns from an empty catalog, matching and stability checks included. */
export async function benchThroughput(): Promise<object[]> {
  const ratesOn = (cores: number): Promise<number[]> =>
    withServer(cores, (client) =>
      inTurn(
        PROBLEMS.length,
        async (at) =>
          PROBLEMS[at].runs /
          (await explore(client, { preset: PROBLEMS[at].preset, runs: PROBLEMS[at].runs, seed: 1, starts: 'random' })),
      ),
    );
  const [one, two] = [await ratesOn(1), await ratesOn(2)];
  return inTurn(PROBLEMS.length, async (at) => {
    const { preset, peerRuns } = PROBLEMS[at];
    const scipy = peerRuns / (await runPeer(preset, 1, peerRuns)).seconds;
    return {
      preset: `\`${preset}\``,
      'runs a second': rounded(one[at]),
      "SciPy's": rounded(scipy),
      ratio: rounded(one[at] / scipy),
      'on 2 cores': rounded(two[at]),
      'against 1': rounded(two[at] / one[at]),
    };
  });
}

/** The median time until every reference minimizer is in the catalog, certified. */
export function benchDiscovery(): Promise<object[]> {
  return withServer(1, (client) =>
    inTurn(PROBLEMS.length, async (at) => {
      const { preset, minimizers, peerCap } = PROBLEMS[at];
      const timeBy = async (method: Method, runs: number): Promise<number> =>
        median(
          await inTurn(SEEDS, (seed) =>
            explore(client, { preset, method, runs, seed: seed + 1, starts: 'random' }, minimizers),
          ),
        );
      const [ritz, grid] = [await timeBy('ritz', 400), await timeBy('grid', 3 * peerCap)];
      const peers = await inTurn(SEEDS, (seed) => runPeer(preset, seed + 1, peerCap, minimizers));
      // A peer that gave up counts the time it had spent, which flatters it.
      const scipy = median(peers.map(({ seconds }) => seconds));
      const gaveUp = peers.filter(({ hasAll }) => !hasAll).length;
      const shown = (seconds: number): number | string => (Number.isFinite(seconds) ? rounded(seconds) : 'Gave up');
      return {
        preset: `\`${preset}\``,
        seconds: shown(ritz),
        '`--method grid`': shown(grid),
        SciPy: rounded(scipy),
        'seeds on which SciPy gave up': gaveUp,
        ratio: rounded(scipy / ritz),
      };
    }),
  );
}
