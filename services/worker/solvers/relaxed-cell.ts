import { fromReduced } from '../../functional/reduced.ts';
import { extruded, sectionOf } from '../../landscape/crystal/boxes.ts';
import { crystallize } from '../../landscape/crystal/crystallize.ts';
import { certifyCrystal, descendCrystal } from '../../landscape/crystal/judge.ts';
import { summarizeCrystal } from '../../landscape/crystal/summary.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import type { Refinement } from '../../landscape/descent/relax.ts';
import { compareCrystals } from '../../landscape/identity/compare-crystals.ts';
import { glance } from '../../landscape/shape/classify.ts';
import type { Landing } from '../../model/outcomes.ts';
import { fixedIn, type Problem } from '../../model/problem.ts';
import { guessInCell } from './guess.ts';
import { onGrid } from './on-grid.ts';
import type { Solver } from './solver.ts';

function landingOf(problem: Problem, refined: Refinement): Landing {
  const field = extruded(problem, refined.field);
  return { field: fromReduced(problem, field), summary: summarizeCrystal(problem, field, glance(field)) };
}

export const relaxedCellSolver: Solver = {
  ...onGrid({
    fromRough: (job, _, start) => crystallize(job.problem, start, 'rough', limitsOf(job)),
    fromNear: (job, start) => crystallize(job.problem, sectionOf(start), 'near', limitsOf(job)),
    boxOf: (problem, { lengths }) => fixedIn(problem, lengths),
    fromSteady: (job, { field }) => crystallize(job.problem, field, 'steady', limitsOf(job)),
    descend: descendCrystal,
    certify: ({ problem }, field) => certifyCrystal(problem, field),
    landingOf,
  }),
  guess: (job, guess) => guessInCell(job, guess, landingOf),
  compare: compareCrystals,
};
