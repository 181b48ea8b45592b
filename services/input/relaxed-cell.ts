import { describeProblem } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import { FUNCTIONALS } from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import { type Problem, wallsOf } from '../model/problem.ts';
import { jsonOf } from '../model/problem-json.ts';
import { isConfined } from '../model/walls.ts';
import type { CheckedCampaign } from './campaign-schema.ts';

function hasOwnLength({ parameters, example, well, scales }: (typeof FUNCTIONALS)[number]): boolean {
  const defaults = Object.fromEntries(Object.entries(parameters).map(([key, parameter]) => [key, parameter.default]));
  const values = { mass: 0, ...defaults, ...example };
  return Boolean(scales(values, well(values)).wave);
}

/** Refuses a relaxed cell where it has no meaning. */
export function checkRelaxedCell(problem: Problem, { refine }: Pick<CheckedCampaign, 'refine'>): void {
  const refuse = (reason: string): never => {
    throw new InputError(`cell cannot be ${problem.domain.cell}: ${reason}`);
  };
  if (isConfined(problem))
    refuse('a crystal repeats without end, and walls fix its box. Leave out cell, or the walls and the shape.');
  const { wave, general, hasSections } = reduce(problem);
  if (general && !general.isHomogeneous)
    refuse('the energy depends on the position, so it fixes the box. Leave cell out, and give lengths.');
  if (!hasSections)
    refuse(
      'a crystal is turned upright in its cell, so the energy must treat all directions alike, and this one names an axis. ' +
        'Write it with grad2, lap and filter, or leave cell out and give lengths.',
    );
  if (wave === undefined && problem.energy.formula !== undefined)
    refuse(
      'this energy has no length of its own. Its domains coarsen for ever, so its box would only grow. Leave cell out.',
    );
  if (wave === undefined) {
    const fitting = FUNCTIONALS.filter(hasOwnLength);
    refuse(
      `${problem.energy.name} has no length of its own. Its domains coarsen for ever, so its box would only grow. ` +
        `Leave cell out, or set functional to ${fitting.map(({ name }) => name).join(' or ')}.`,
    );
  }
  if (wave === 0)
    refuse(
      `with ${describeProblem({ ...jsonOf(problem), cell: undefined })}, patterns have no length of their own, so the box would only grow. Leave cell out, or change the parameters.`,
    );
  if (wallsOf(problem)) refuse('a crystal repeats without end, and walls fix its box. Leave out cell or boundary.');
  if (problem.domain.dim > 3)
    refuse('crystals are classified in up to 3 dimensions. Lower dim, or leave cell out and give lengths.');
  if (refine.grid)
    refuse(
      'each crystal gets a grid that suits its own cell, so refine.grid has no meaning. Leave out one of the two.',
    );
}
