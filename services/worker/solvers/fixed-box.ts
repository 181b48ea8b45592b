import { resample } from '../../field/series.ts';
import { hasPatterns } from '../../functional/has-patterns.ts';
import { fromReduced, reduce, toReduced } from '../../functional/reduced.ts';
import { crystalIn } from '../../landscape/crystal/describe.ts';
import { OF_STATES } from '../../landscape/crystal/operations.ts';
import { descend } from '../../landscape/descent/descend.ts';
import { relaxFromRough } from '../../landscape/descent/from-rough.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { compareInBox } from '../../landscape/identity/compare-in-box.ts';
import { readPattern } from '../../landscape/pattern/read-pattern.ts';
import { strongestOf } from '../../landscape/shape/classify.ts';
import { contactAngleOf } from '../../landscape/shape/contact-angle.ts';
import { standardPose } from '../../landscape/shape/pose.ts';
import { summarize } from '../../landscape/shape/summary.ts';
import { certify } from '../../landscape/stability/certify.ts';
import { isConfined } from '../../model/walls.ts';
import { gridFor } from '../../regimes/choose.ts';
import { landingInBox } from './conclude.ts';
import { guessInBox } from './guess.ts';
import { hopInBox } from './hop.ts';
import { onGrid } from './on-grid.ts';
import type { Solver } from './solver.ts';

export const fixedBoxSolver: Solver = {
  ...onGrid({
    fromRough: (job, box, start) => relaxFromRough(box, start, limitsOf(job)),
    fromNear: (job, start) =>
      relaxFromRough(job.problem, resample(start, gridFor(job.problem, job.settings)), limitsOf(job)),
    boxOf: (problem) => problem,
    fromSteady: async (_, steady) => steady,
    descend,
    certify: ({ problem, settings }, field) => certify(problem, field, settings.refine.grid !== undefined),
    landingOf: landingInBox,
  }),
  guess: guessInBox,
  hop: hopInBox,
  pose(problem, landing) {
    const { field, topology, back } = standardPose(
      problem,
      toReduced(problem, landing.field),
      landing.summary.topology,
    );
    const crystal = reduce(problem).wave && !isConfined(problem) ? crystalIn(field, OF_STATES) : undefined;
    const plain = summarize(problem, field, landing.summary, topology);
    const contactAngle = problem.domain.walls && contactAngleOf(problem, field, plain.topology);
    const pattern = hasPatterns(problem) ? readPattern(strongestOf(field), plain.topology) : undefined;
    const summary = {
      ...plain,
      ...(crystal && { crystal }),
      ...(pattern && { pattern }),
      ...(contactAngle !== undefined && { contactAngle }),
    };
    return { field: fromReduced(problem, field), summary, back };
  },
  compare: compareInBox,
};
