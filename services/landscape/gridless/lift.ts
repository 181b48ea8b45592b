import { isNearlyUniform, uniformField } from '../../energy/uniform.ts';
import { onAxes } from '../../field/axes.ts';
import { defaultGrid } from '../../functional/grid.ts';
import type { Summary } from '../../model/outcomes.ts';
import { fieldIn, type Problem, type ReducedField } from '../../model/problem.ts';
import { padded, pick, sectionProblem, standardAxes, volumeBeside } from '../../model/section.ts';
import { standardPose } from '../shape/pose.ts';
import { summarize } from '../shape/summary.ts';
import { type Certification, certify } from '../stability/certify.ts';
import { flatAxesOf } from '../stability/flatten.ts';
import { certificateOfWhole } from './outward.ts';
/** A section's summary as that of the whole box. The axes ascend. */
export function liftedSummary(problem: Problem, axes: readonly number[], summary: Summary): Summary {
  const volume = volumeBeside(problem, axes);
  const { morphology, area } = summary.topology;
  const varies = morphology === 'uniform' ? [] : [...axes];
  return {
    ...summary,
    energy: volume * summary.energy,
    grid: padded(problem, axes, { shape: summary.grid, values: new Float64Array() }).shape,
    topology: {
      ...summary.topology,
      morphology: morphology === 'droplet' ? 'tubular' : morphology,
      area: volume * area,
      varies,
    },
    signature: `${varies}|${summary.signature}`,
  };
}

/** A section, on only the axes that it varies along, each moved to the first that is like it. A uniform one keeps axis 0. */
export function narrowed(
  problem: Problem,
  axes: readonly number[],
  field: ReducedField,
): { axes: number[]; field: ReducedField } {
  if (isNearlyUniform(field)) {
    const line = sectionProblem(problem, [0]);
    return { axes: [0], field: uniformField(line, defaultGrid(line)) };
  }
  const flat = flatAxesOf(field);
  const { from, to } = standardAxes(
    problem,
    axes.filter((_, place) => !flat[place]),
  );
  const places = from.map((axis) => axes.indexOf(axis));
  return { axes: to, field: fieldIn(sectionProblem(problem, to), pick(field.shape, places), onAxes(field, places)) };
}

/** Like `certify`, for a field that is a section. It also turns the field to its standard pose. */
export async function certifySection(
  problem: Problem,
  axes: readonly number[],
  start: ReducedField,
  isGridFixed: boolean,
): Promise<Certification> {
  const section = sectionProblem(problem, axes);
  const certified = await certify(section, start, isGridFixed);
  if ('failure' in certified) return certified;
  const { field } = standardPose(section, certified.landing.field);
  const certificate = certificateOfWhole(problem, axes, field, certified.landing.certificate);
  if (!certificate)
    return { failure: 'the lowest eigenvalues along the other axes did not settle. Try a finer refine.grid.' };
  const summary = liftedSummary(problem, axes, summarize(section, field, certified.landing.summary));
  return { landing: { field: padded(problem, axes, field), summary, certificate } };
}
