import { resample } from '../../field/series.ts';
import { gridFor } from '../../functional/grid.ts';
import { fromReduced, toReduced } from '../../functional/reduced.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { relax } from '../../landscape/descent/relax.ts';
import { certifySection } from '../../landscape/gridless/lift.ts';
import { measuredLanding } from '../../landscape/gridless/network-state.ts';
import { describeFeatures } from '../../model/describe-features.ts';
import type { Job, JobOutcome } from '../../model/jobs.ts';
import type { Field } from '../../model/problem.ts';
import { sampledAxes, sectionProblem, squeezed } from '../../model/section.ts';
import { STAGES } from '../../ritz/converge.ts';
import type { Engine } from '../../ritz/engines/engine.ts';
import { openEngine } from '../../ritz/engines/select.ts';
import { preparedNetwork } from '../../ritz/fit.ts';
import type { Work } from '../conclude.ts';
import type { OnProgress } from '../train-network.ts';
import { converge } from './converge.ts';
import { descendSection } from './descend.ts';
import { concludeSection, sectionJob } from './section-job.ts';

// The jobs of `--method network`, and of more than four dimensions.

async function certifyGridless(engine: Engine, { problem, settings, seed }: Job, field: Field): Promise<JobOutcome> {
  if (field.network) return { kind: 'landed', landing: await measuredLanding(engine, problem, field, seed) };
  const axes = sampledAxes(field);
  const certified = await certifySection(
    problem,
    axes,
    toReduced(sectionProblem(problem, axes), squeezed(field)),
    settings.refine.grid !== undefined,
  );
  if ('failure' in certified) return { kind: 'unconverged', reason: certified.failure };
  return { kind: 'landed', landing: { ...certified.landing, field: fromReduced(problem, certified.landing.field) } };
}

export async function workWithoutGrid(job: Job, onProgress?: OnProgress): Promise<Work> {
  const { task, problem, settings, seed } = job;
  const engine = await openEngine(settings.engine);
  switch (task.kind) {
    case 'start': {
      const { features, network } = await preparedNetwork(engine, problem, settings, seed);
      const work = await converge(
        engine,
        job,
        network,
        features.kind === 'ball' ? STAGES.firstForFitted : 0,
        onProgress,
      );
      return { ...work, training: { ...work.training, features: describeFeatures(features) } };
    }
    case 'certify':
      return { outcome: await certifyGridless(engine, job, task.field), refineSteps: 0 };
    case 'descend':
      return descendSection(engine, job, task.field, task.descents);
    default: {
      const axes = sampledAxes(task.field);
      const own = sectionJob(job, axes);
      const start = resample(toReduced(own.problem, squeezed(task.field)), gridFor(own.problem, own.settings));
      return concludeSection(job, axes, await relax(own.problem, start, limitsOf(own)));
    }
  }
}
