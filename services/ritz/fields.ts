// Each field has a network of its own. They share an architecture, and their weights lie end to end, as their values do.
import { slicesOf } from '../field/components.ts';
import type { Network } from '../model/network.ts';
import type { Engine, Evaluator, ReadValues } from './engines/engine.ts';
import { layoutOf } from './network.ts';

export type FieldsEvaluator = Omit<Evaluator, 'lossGradient'>;

export function fieldCountOf({ architecture, weights }: Network): number {
  return weights.length / layoutOf(architecture).count;
}

function endToEnd(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.length * parts[0].length);
  for (const [index, part] of parts.entries()) whole.set(part, index * part.length);
  return whole;
}

export function forFields(evaluator: Evaluator, count: number): FieldsEvaluator {
  if (count === 1) return evaluator;
  // In turn, since a device takes one call at a time.
  const eachOf = async <Result>(
    weights: Float64Array,
    call: (own: Float64Array, field: number) => Promise<Result>,
  ): Promise<Result[]> => {
    const results: Result[] = [];
    for (const [field, own] of slicesOf(weights, count).entries()) results.push(await call(own, field));
    return results;
  };
  return {
    values: async (weights, points) => endToEnd(await eachOf(weights, (own) => evaluator.values(own, points))),
    async valuesForLater(weights, points): Promise<ReadValues> {
      const reads = await eachOf(weights, (own) => valuesForLater(evaluator, own, points));
      return async () => endToEnd(await Promise.all(reads.map((read) => read())));
    },
    async pullBack(weights, points, seeds, gradient): Promise<void> {
      const [ownSeeds, ownGradients] = [seeds, gradient].map((each) => slicesOf(each, count));
      await eachOf(weights, (own, field) => evaluator.pullBack(own, points, ownSeeds[field], ownGradients[field]));
    },
  };
}

/** Left on the device, if the engine has one. */
export async function valuesForLater(
  evaluator: FieldsEvaluator,
  weights: Float64Array,
  points: Float64Array,
): Promise<ReadValues> {
  if (evaluator.valuesForLater) return evaluator.valuesForLater(weights, points);
  const values = await evaluator.values(weights, points);
  return async () => values;
}

export function valuesAt(engine: Engine, network: Network, points: Float64Array): Promise<Float64Array> {
  return forFields(engine.evaluator(network.architecture), fieldCountOf(network)).values(network.weights, points);
}
