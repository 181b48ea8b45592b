// Hopping against random starts, for equal CPU time, in boxes that fit a lattice as badly as their size allows.
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { reduce } from '../services/functional/reduced.ts';
import { type CampaignInput, collect, type RitzscapeClient } from '../services/index.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { finishedRuns } from '../services/model/catalog.ts';
import { periodsOf, wallsOf } from '../services/model/problem.ts';
import { minimizersOf } from '../services/model/state-graph.ts';
import { cpuSeconds, logged } from './rig.ts';
import { withServer } from './server.ts';
import { inTurn, rounded } from './support.ts';

const CPU_SECONDS = 15;
const LEAST_WAIT_MS = 50;
/** The random starts that deepening begins from. They count against its time. */
const FIRST_RUNS = 4;
const ENDLESS = 10_000;
/** With two guesses among them. */
const MIXED_RUNS = 6;
const SAME_ENERGY = 1e-6;

/** Some 7 to 11 periods a side, or 11 to 15. */
type Size = 'medium' | 'large';

const COPOLYMER = 'ohta-kawasaki';
const CRYSTAL = 'landau-brazovskii';
const CHANNEL = ['periodic', 'no-flux'];

/**
 * Each forms droplets. The energies, walls and rough sizes were set before any run, and the sides are then the whole
 * numbers with the largest `misfitOf`. The hops were tuned on other boxes.
 */
const BOXES: (CampaignInput & Record<Size, number[]>)[] = [
  { functional: COPOLYMER, epsilon: 0.3, sigma: 1, mass: 0.33, medium: [40, 36], large: [56, 51] },
  { functional: COPOLYMER, epsilon: 0.35, sigma: 1, mass: 0.28, medium: [42, 33], large: [53, 50] },
  { functional: COPOLYMER, epsilon: 0.25, sigma: 1, mass: 0.4, medium: [31, 31], large: [46, 45] },
  { functional: COPOLYMER, epsilon: 0.3, sigma: 1, mass: 0.36, medium: [32, 28], large: [47, 43], boundary: 'no-flux' },
  { functional: COPOLYMER, epsilon: 0.22, sigma: 1, mass: 0.3, medium: [26, 23], large: [40, 37], boundary: 'no-flux' },
  { functional: COPOLYMER, epsilon: 0.2, sigma: 3, mass: -0.3, medium: [20, 19], large: [30, 28], boundary: CHANNEL },
  { functional: COPOLYMER, epsilon: 0.4, sigma: 1, mass: 0.25, medium: [39, 34], large: [55, 51], boundary: 'no-flux' },
  { functional: CRYSTAL, xi: 1, tau: -0.2, gamma: 1, medium: [67, 60], large: [93, 93] },
  { functional: CRYSTAL, xi: 1, tau: 0, gamma: 1.2, medium: [60, 53], large: [85, 85], boundary: 'no-flux' },
  { functional: CRYSTAL, xi: 0.8, tau: -0.05, gamma: 0.7, medium: [54, 47], large: [79, 72], boundary: CHANNEL },
];

/**
 * A hexagonal lattice is three of the box's waves that sum to zero, and between walls its own mirror image. This is how
 * far the worst wave of the best such lattice is from the leading wave, as a share of it.
 */
function misfitOf(box: CampaignInput): number {
  const { problem } = planCampaign(box);
  const [x, y] = periodsOf(problem).map((period) => (2 * Math.PI) / period / Number(reduce(problem).wave));
  const strain = (i: number, j: number): number => Math.abs(Math.hypot(i * x, j * y) - 1);
  const reach = Math.ceil(1.1 / Math.min(x, y));
  const counts = Array.from({ length: 2 * reach + 1 }, (_, at) => at - reach);
  const near = counts.flatMap((i) => counts.filter((j) => strain(i, j) < 0.1).map((j) => [i, j]));
  const strains = near.flatMap(([i, j]) =>
    near
      .filter(([k, l]) => !wallsOf(problem) || (i === k && j === -l) || (i === -k && j === l))
      .map(([k, l]) => Math.max(strain(i, j), strain(k, l), strain(i + k, j + l))),
  );
  return Math.min(...strains);
}

interface Result {
  energy: number;
  runs: number;
  seconds: number;
}

/** The lowest stable state once the server has spent its time, or the campaign has ended. It leaves the catalog empty. */
async function lowestInTime(client: RitzscapeClient, pid: number, input: CampaignInput): Promise<Result> {
  const before = cpuSeconds(pid);
  const { id } = await client.launch({ ...input, seed: 1 });
  const ended = Readable.from(client.watch(id)).toArray();
  // On one core, the time that is left cannot pass any sooner.
  for (let left = CPU_SECONDS; left > 0; left = CPU_SECONDS - (cpuSeconds(pid) - before))
    if (await Promise.race([ended, sleep(Math.max(LEAST_WAIT_MS, 1000 * left))])) break;
  const { runs } = await client.cancel(id);
  const seconds = cpuSeconds(pid) - before;
  await ended;
  const states = await collect((page) => client.states({ ...page, campaignId: id }));
  await client.delete(id);
  return { energy: minimizersOf({ states })[0]?.energy ?? Number.POSITIVE_INFINITY, runs: finishedRuns(runs), seconds };
}

export function benchDeepen(size: Size): Promise<object[]> {
  return withServer(1, (client, pid) =>
    inTurn(BOXES.length, async (at) => {
      const { medium, large, ...rest } = BOXES[at];
      const box = { ...rest, lengths: { medium, large }[size] };
      const random = await lowestInTime(client, pid, { ...box, starts: 'random', runs: ENDLESS });
      const hopped = await lowestInTime(client, pid, {
        ...box,
        starts: 'random',
        runs: FIRST_RUNS,
        deepenRuns: ENDLESS,
      });
      const guessed = await lowestInTime(client, pid, { ...box, runs: MIXED_RUNS });
      const gain = (random.energy - hopped.energy) / Math.abs(random.energy);
      return logged({
        box: `${box.functional} ${box.lengths}`,
        'misfit %': rounded(100 * misfitOf(box)),
        random: random.energy.toFixed(4),
        deepen: hopped.energy.toFixed(4),
        'deepen is': gain > SAME_ENERGY ? 'lower' : gain < -SAME_ENERGY ? 'higher' : 'level',
        runs: `${random.runs}, ${hopped.runs}`,
        'CPU s': `${rounded(random.seconds)}, ${rounded(hopped.seconds)}`,
        'with guesses': guessed.energy.toFixed(4),
      });
    }),
  );
}
