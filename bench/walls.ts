import { cpuSeconds } from './rig.ts';
import { explore, withServer } from './server.ts';
import { inTurn, rounded } from './support.ts';

const CAMPAIGNS = [
  { preset: 'paper-2d', runs: 48 },
  { preset: 'zoo', runs: 24 },
];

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
