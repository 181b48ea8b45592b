import { reduce } from '../functional/reduced.ts';
import { isGpu } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import type { RunSettings } from '../model/settings.ts';
import { regimeOf } from '../regimes/choose.ts';
import { gridless } from '../regimes/gridless.ts';
/** Refuses what has no meaning where networks train until they converge, and what has one only there. */
export function checkGridless(problem: Problem, settings: RunSettings): void {
  const { method, engine, features, refine, training } = settings;
  if (regimeOf(problem, settings) !== gridless) {
    if (features.some(({ kind }) => kind === 'ball'))
      throw new InputError('features of kind ball need method network, or a dim above 4. Choose another kind.');
    return;
  }
  const refuse = (reason: string): never => {
    throw new InputError(`${method === 'network' ? 'method network' : `dim ${problem.domain.dim}`} ${reason}`);
  };
  if (reduce(problem).gradientCoefficient === undefined)
    refuse(
      `needs a free energy that slopes at single points can give, and ${problem.energy.name} has a term that only a grid can. Use up to 4 dimensions and the default method.`,
    );
  if (method === 'grid') refuse('is too high for method grid. Leave method out, or use up to 4 dimensions.');
  if (isGpu(engine))
    refuse(`trains each network for as long as it needs, which engine ${engine} cannot batch. Leave engine out.`);
  if (method === 'network' && refine.grid) refuse('uses no grid. Leave out refine.grid, or the method.');
  if (training.sampling === 'grid') refuse('trains on Sobol points. Leave out training.sampling.');
  if (features.some((each) => each.kind === 'none' || ('integer' in each && !each.integer)))
    refuse('needs periodic features, since no grid mends their seams. Leave out kind: none and integer: false.');
}
