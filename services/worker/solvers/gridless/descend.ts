import { GridEnergy } from '../../../energy/grid-energy.ts';
import { onAxes } from '../../../field/axes.ts';
import { stridesOf, wrap } from '../../../field/indexing.ts';
import { resample } from '../../../field/series.ts';
import { toReduced } from '../../../functional/reduced.ts';
import { descend } from '../../../landscape/descent/descend.ts';
import { limitsOf } from '../../../landscape/descent/limits.ts';
import { lowestOutward, softestBeside } from '../../../landscape/gridless/outward.ts';
import { hessianSpectrum } from '../../../landscape/stability/spectrum.ts';
import type { Job } from '../../../model/jobs.ts';
import { type Field, fieldIn, firstSample, periodsOf, type ReducedField } from '../../../model/problem.ts';
import { Random } from '../../../model/random.ts';
import { sampledAxes, sectionProblem, squeezed } from '../../../model/section.ts';
import { sectionGrid } from '../../../regimes/gridless.ts';
import type { Engine } from '../../../ritz/engines/engine.ts';
import { EFFORTS, fitNetwork, type Target } from '../../../ritz/fit.ts';
import { initialNetwork } from '../../../ritz/network.ts';
import { coordinatesAlong } from '../../../ritz/points.ts';
import type { Work } from '../solver.ts';
import { converge } from './converge.ts';
import { concludeSection, sectionJob } from './section-job.ts';

// The way down from a saddle that is a section.

const PUSH = 0.3;

/** Where no grid can hold another axis, a network is fitted to the saddle, swollen on one side of that axis. */
async function leaveByNetwork(
  engine: Engine,
  job: Job,
  axes: readonly number[],
  saddle: ReducedField,
  outward: number,
): Promise<Work> {
  const { problem, settings, seed } = job;
  const strides = stridesOf(saddle.shape);
  const turns = problem.domain.lengths[outward] / periodsOf(problem)[outward];
  const target: Target = (points) => {
    const coordinates = axes.map((axis) => coordinatesAlong(points, problem.domain.dim, axis));
    return coordinatesAlong(points, problem.domain.dim, outward).map((beside, at) => {
      const nearest = saddle.shape.reduce(
        (sum, side, place) =>
          sum + strides[place] * wrap(Math.round(side * coordinates[place][at] - firstSample(saddle, place)), side),
        0,
      );
      const u = saddle.values[nearest];
      return u + PUSH * Math.max(0, 1 - u * u) * Math.cos(2 * Math.PI * turns * beside);
    });
  };
  const network = initialNetwork(problem, { kind: 'ball', amplitude: 1, weight: 1 }, settings.network, seed);
  await fitNetwork(engine, network, target, EFFORTS.rough, new Random(seed, 'leave'));
  const { training: _, ...work } = await converge(engine, job, network, 1);
  return work;
}

/** Along the most unstable mode, within the section or out of it. */
export async function descendSection(engine: Engine, job: Job, stored: Field, descents: number): Promise<Work> {
  const { problem, settings, seed } = job;
  let axes = sampledAxes(stored);
  const section = sectionProblem(problem, axes);
  let saddle = toReduced(section, squeezed(stored));
  const [inward] = hessianSpectrum(new GridEnergy(section, saddle), 1, new Random(seed, 'inward')).values;
  if (lowestOutward(problem, axes, saddle) < inward) {
    const { axis } = softestBeside(problem, axes);
    const wider = [...axes, axis].sort((a, b) => a - b);
    const sides = sectionGrid(problem, settings, wider);
    if (!sides) return leaveByNetwork(engine, job, axes, saddle, axis);
    const places = wider.map((each) => axes.indexOf(each));
    const own = resample(
      saddle,
      axes.map((each) => sides[wider.indexOf(each)]),
    );
    [axes, saddle] = [wider, fieldIn(sectionProblem(problem, wider), sides, onAxes(own, places, sides))];
  }
  const own = sectionJob(job, axes);
  return concludeSection(job, axes, await descend(own.problem, saddle, { ...limitsOf(own), seed, descents }));
}
