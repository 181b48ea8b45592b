import type { CampaignInput } from '../services/input/campaign-schema.ts';
import { cpuSeconds } from './rig.ts';
import { explore, withServer } from './server.ts';
import { inTurn, rounded } from './support.ts';

const CAMPAIGNS = [
  { preset: 'paper-2d', runs: 48 },
  { preset: 'zoo', runs: 24 },
];

const FILM = { functional: 'ohta-kawasaki', epsilon: 0.02, sigma: 100, mass: 0, lengths: [1, 0.3] };
const WETTED: [name: string, keys: CampaignInput, walls: CampaignInput['walls']][] = [
  ['droplet, 2D', { epsilon: 0.025, mass: -0.6, lengths: [1, 0.5], runs: 48 }, { 'y-': { contactAngle: 60 } }],
  ['copolymer film, 2D', { ...FILM, runs: 48 }, { y: { energy: '-0.01*u' } }],
  ['droplet, 3D', { epsilon: 0.04, mass: -0.6, lengths: [1, 1, 0.6], runs: 16 }, { 'z-': { contactAngle: 60 } }],
];

/** What a run costs between wetting walls, against neutral ones, in CPU time on one core. */
export function benchWetting(): Promise<object[]> {
  return withServer(1, (client, pid) =>
    inTurn(WETTED.length, async (at) => {
      const [problem, keys, wetting = {}] = WETTED[at];
      const costOf = async (walls: CampaignInput['walls'], seed: number, runs?: number): Promise<number> => {
        const before = cpuSeconds(pid);
        await explore(client, { ...keys, walls, seed, starts: 'random', ...(runs && { runs }) });
        return cpuSeconds(pid) - before;
      };
      const neutral = Object.fromEntries(Object.keys(wetting).map((face) => [face, {}]));
      // V8 compiles each path in its first runs.
      for (const walls of [neutral, wetting]) await costOf(walls, 2, 2);
      const [plain, wetted] = [await costOf(neutral, 1), await costOf(wetting, 1)];
      return {
        problem,
        runs: keys.runs,
        'neutral s': rounded(plain),
        'wetting s': rounded(wetted),
        ratio: rounded(wetted / plain),
      };
    }),
  );
}

/** What a run costs between walls, against the same box periodic, in CPU time on one core. */
export function benchWalls(): Promise<object[]> {
  return withServer(1, (client, pid) =>
    inTurn(CAMPAIGNS.length, async (at) => {
      const { preset, runs } = CAMPAIGNS[at];
      const costOf = async (boundary: string): Promise<number> => {
        const before = cpuSeconds(pid);
        await explore(client, { preset, runs, seed: 1, starts: 'random', boundary });
        return cpuSeconds(pid) - before;
      };
      const [periodic, walled] = [await costOf('periodic'), await costOf('no-flux')];
      return {
        preset,
        runs,
        'periodic s': rounded(periodic),
        'walls s': rounded(walled),
        ratio: rounded(walled / periodic),
      };
    }),
  );
}
