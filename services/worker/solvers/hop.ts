import { energyOn } from '../../energy/choose.ts';
import { resample } from '../../field/series.ts';
import { toReduced } from '../../functional/reduced.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { raisedBy } from '../../landscape/descent/raised-by.ts';
import { relax } from '../../landscape/descent/relax.ts';
import { hopFrom, LEAST_GAIN } from '../../landscape/hopping/chain.ts';
import type { Job } from '../../model/jobs.ts';
import type { Field, ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { gridFor } from '../../regimes/choose.ts';
import { conclude } from './conclude.ts';
import type { Work } from './solver.ts';

/** Lands on the best field of a chain of hops, or else on its source, so that only a gain costs a certificate. */
export async function hopInBox(job: Job, field: Field): Promise<Work> {
  const { problem, settings, seed } = job;
  const [grid, limits] = [gridFor(problem, settings), limitsOf(job)];
  const atRest = (start: ReducedField): ReturnType<typeof relax> =>
    relax(energyOn(problem, resample(start, grid)), limits);
  const source = await atRest(toReduced(problem, field));
  const { lower, steps } = await hopFrom(problem, source.field, new Random(seed, 'hops'));
  // The chain's coarse grid can misjudge a close call.
  const found = lower && (await atRest(lower));
  const isGain = found && found.energy < raisedBy(source.energy, -LEAST_GAIN);
  return conclude(job, { ...(isGain ? found : source), steps: source.steps + steps + (found?.steps ?? 0) });
}
