// Converges one ball, on a grid or as a network, and measures its energy. Prints JSON.
import { defaultGrid } from '../services/functional/grid.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { relaxFromRough } from '../services/landscape/descent/from-rough.ts';
import { limitsOf } from '../services/landscape/descent/limits.ts';
import type { Task } from '../services/model/jobs.ts';
import type { Landing } from '../services/model/outcomes.ts';
import { fieldIn, product } from '../services/model/problem.ts';
import { Random } from '../services/model/random.ts';
import { drawBall } from '../services/ritz/ball.ts';
import { fillGridPoints } from '../services/ritz/sampling.ts';
import { executeJob } from '../services/worker/execute.ts';
import { cpuSecondsOf } from './support.ts';

const [given, axes, how] = process.argv.slice(2);
const features = [{ kind: 'ball', axes: Number(axes) }];
const { problem, settings } = planCampaign({ ...JSON.parse(given), method: 'network', features });
const job = { key: { campaignId: '', runIndex: 0, step: 0 }, problem, settings, seed: 1 };

async function onGrid(): Promise<{ energy: number }> {
  const shape = defaultGrid(problem);
  const points = new Float64Array(problem.domain.dim * product(shape));
  fillGridPoints(
    points,
    shape,
    0,
    product(shape),
    shape.map(() => 0),
  );
  const start = drawBall(problem, Number(axes), new Random(1, 'ball')).target(points);
  return { energy: (await relaxFromRough(problem, fieldIn(problem, shape, start), limitsOf(job))).energy };
}

async function landingOf(task: Task): Promise<Landing> {
  const { outcome } = await executeJob({ ...job, task });
  if (outcome.kind !== 'landed') throw new Error(outcome.reason);
  return outcome.landing;
}

async function asNetwork(): Promise<{ energy: number; energyError?: number }> {
  const { field } = await landingOf({ kind: 'start' });
  const { energy, energyError } = (await landingOf({ kind: 'certify', field })).summary;
  return { energy, energyError };
}

const result = {};
const seconds = await cpuSecondsOf(async () => Object.assign(result, await (how === 'grid' ? onGrid() : asNetwork())));
console.log(JSON.stringify({ ...result, seconds }));
