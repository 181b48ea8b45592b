import { reduce } from '../../functional/reduced.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import { Random } from '../../model/random.ts';
import { acceptGap, type CheckedEngine, relativeGap } from '../engines/gradient-check.ts';
import { referenceEngine } from '../engines/reference.ts';
import { lossFor } from '../losses.ts';
import { initialNetwork } from '../network.ts';
import { PopulationLoss } from './loss.ts';
import { Population } from './population.ts';

/** Unlike in every way that members can be, and large enough that TensorFlow.js leaves no op on the CPU. */
const RUNS = [1, 2, 1].map((each) => ({
  ...{ dim: 2, epsilon: 0.05 * each, mass: 0.1 * each, features: { kind: 'separable', maxFrequency: each } },
  ...{ network: { width: 16, blocks: 1 }, training: { points: 64 } },
}));
const CONSTRAINT = { multiplier: 0.2, penalty: 3, boundaryWeight: 0 };

/** A population runs other shaders than one network does, and draws its own points. Refuses an engine that errs there. */
export async function checkPopulation(engine: CheckedEngine, remedy: string): Promise<CheckedEngine> {
  const plans = RUNS.map((run) => planCampaign(run));
  const { training } = plans[0].settings;
  const members = plans.map(({ problem, settings }, seed) => ({
    problem,
    seed,
    network: initialNetwork(problem, settings.features[0], settings.network, seed),
  }));
  // The last has diverged, which the others must not notice.
  members.at(-1)?.network.weights.fill(Number.NaN);
  const gaps = await Population.on(engine, members, async (population) => {
    const loss = new PopulationLoss(population, training, training.points, 'check');
    const multipliers = population.store.numbers(() => CONSTRAINT.multiplier);
    const rows = await population.store.read(() => {
      const { energy, gradient } = loss.evaluate(
        population.uploadWeights(),
        loss.nextPositions(),
        multipliers,
        CONSTRAINT.penalty,
      );
      return [energy, gradient];
    });
    return Promise.all(
      members.slice(0, -1).map(async ({ problem, seed, network: { architecture, weights } }, member) => {
        const [actual, expected] = [weights.slice(), weights.slice()];
        population.unpad(member, rows[member].subarray(1), actual);
        const exact = lossFor(
          referenceEngine.evaluator(architecture),
          architecture,
          problem,
          training,
          new Random(seed, 'check'),
        );
        const constraint = { ...CONSTRAINT, mass: reduce(problem).mass };
        const { energy } = await exact.lossGradient(weights, exact.nextBatch(), [constraint], expected);
        return Math.max(relativeGap(actual, expected), Math.abs(rows[member][0] / energy - 1));
      }),
    );
  });
  return acceptGap(engine, Math.max(engine.gradientError, ...gaps), remedy);
}
