// A convergence study: one state, solved and judged again on several grids.
import { energyOn } from '../energy/choose.ts';
import { anchored } from '../energy/held.ts';
import { isNearlyUniform } from '../energy/uniform.ts';
import { resample } from '../field/series.ts';
import { fromReduced, reduce, toReduced } from '../functional/reduced.ts';
import { settle } from '../landscape/descent/relax.ts';
import { compareAligned } from '../landscape/identity/compare.ts';
import { POLISH_TOLERANCE } from '../landscape/stability/resolve.ts';
import type { StudyRow } from '../model/findings.ts';
import type { Job } from '../model/jobs.ts';
import type { Certificate } from '../model/outcomes.ts';
import { type Field, fixedIn, type Problem, type Samples } from '../model/problem.ts';
import { padded, pick, sampledAxes, sectionProblem, squeezed } from '../model/section.ts';
import { type RunSettings, runSettingsSchema } from '../model/settings.ts';
import { solverOf } from './solvers/solvers.ts';

/** In the reduced variable. A field that moves further has become another pattern. */
const SAME_STATE = 0.05;

function settingsOn(grid: number[]): RunSettings {
  const usual = { method: 'grid', engine: 'auto', features: [{ kind: 'none' }], network: {}, training: {}, refine: {} };
  const settings = runSettingsSchema.parse(usual);
  return { ...settings, refine: { ...settings.refine, grid } };
}

/** One row of the study. A crystal keeps its cell, which changes its energy only to second order. */
export async function studyState(problem: Problem, field: Field, grid: number[]): Promise<StudyRow> {
  const [whole, axes] = [fixedIn(problem, field.lengths), sampledAxes(field)];
  const box = sectionProblem(whole, axes);
  const start = resample(toReduced(box, squeezed(field)), pick(grid, axes));
  const settled = isNearlyUniform(start) ? start : settle(anchored(energyOn(box, start)), POLISH_TOLERANCE).field;
  const task = { kind: 'certify', field: padded(whole, axes, fromReduced(box, settled)) as Field } as const;
  const key = { campaignId: '', runIndex: 0, step: 0 };
  const job: Job = { key, problem, seed: 0, task, settings: settingsOn(grid) };
  const outcome = await (await solverOf(job)).certify(job, task.field);
  if (outcome.kind !== 'landed') return { grid, failure: outcome.reason };
  const { summary, certificate } = outcome.landing;
  const [before, after]: Samples[] = [squeezed(field), squeezed(outcome.landing.field)];
  const { l2 } = compareAligned(box, before as Field, after as Field);
  if (l2 > SAME_STATE * reduce(box).half)
    return { grid, failure: `the state is not steady on this grid: it moved by ${l2.toPrecision(2)} in L2.` };
  const { stability, morseIndex, eigenvalues } = certificate as Certificate;
  return { grid: summary.grid, energy: summary.energy, lowestEigenvalue: eigenvalues[0], stability, morseIndex };
}
