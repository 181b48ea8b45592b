import { resample } from '../../../field/series.ts';
import { toReduced } from '../../../functional/reduced.ts';
import { relaxFromRough } from '../../../landscape/descent/from-rough.ts';
import { limitsOf } from '../../../landscape/descent/limits.ts';
import { certifySection } from '../../../landscape/gridless/lift.ts';
import { measuredLanding } from '../../../landscape/gridless/network-state.ts';
import { compareGridless } from '../../../landscape/identity/compare-gridless.ts';
import { describeFeatures } from '../../../model/describe-features.ts';
import type { Job } from '../../../model/jobs.ts';
import type { Field } from '../../../model/problem.ts';
import { isNetwork, sampledAxes, sectionProblem, squeezed } from '../../../model/section.ts';
import { gridFor } from '../../../regimes/choose.ts';
import { STAGES } from '../../../ritz/converge.ts';
import { openEngine } from '../../../ritz/engines/select.ts';
import { preparedNetwork } from '../../../ritz/fit.ts';
import { outcomeOf } from '../conclude.ts';
import type { Solver, Work } from '../solver.ts';
import { converge } from './converge.ts';
import { descendSection } from './descend.ts';
import { concludeSection, sectionJob } from './section-job.ts';

// The jobs of `--method network`, and of more than four dimensions.

async function relaxSection(job: Job, field: Field): Promise<Work> {
  const axes = sampledAxes(field);
  const own = sectionJob(job, axes);
  const start = resample(toReduced(own.problem, squeezed(field)), gridFor(own.problem, own.settings));
  return concludeSection(job, axes, await relaxFromRough(own.problem, start, limitsOf(own)));
}

export const gridlessSolver: Solver = {
  async start(job, onProgress) {
    const engine = await openEngine(job.settings.engine);
    const { features, network } = await preparedNetwork(engine, job.problem, job.settings, job.seed);
    const work = await converge(engine, job, network, features.kind === 'ball' ? STAGES.firstForFitted : 0, onProgress);
    return { ...work, training: { ...work.training, features: describeFeatures(features) } };
  },
  relax: relaxSection,
  import: relaxSection,
  descend: async (job, saddle, descents) =>
    descendSection(await openEngine(job.settings.engine), job, saddle, descents),
  async certify({ problem, settings, seed }, field) {
    if (isNetwork(field))
      return {
        kind: 'landed',
        landing: await measuredLanding(await openEngine(settings.engine), problem, field, seed),
      };
    const axes = sampledAxes(field);
    const section = toReduced(sectionProblem(problem, axes), squeezed(field));
    return outcomeOf(problem, await certifySection(problem, axes, section, settings.refine.grid !== undefined));
  },
  compare: compareGridless,
};
