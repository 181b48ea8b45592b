// The grids of a convergence study.
import { z } from 'zod';
import { defaultGrid } from '../functional/grid.ts';
import type { State } from '../model/catalog.ts';
import { MAX_GRID_POINTS } from '../model/choices.ts';
import { ConflictError, InputError } from '../model/errors.ts';
import { fastSize } from '../model/grid.ts';
import { product } from '../model/problem.ts';
import { boxOf } from '../model/problem-json.ts';
import { pick, sampledAxes, sectionProblem } from '../model/section.ts';
import { checkFineEnough } from './limits.ts';
import { validate } from './validate.ts';

/** Against the default grid, or the state's own if that is finer. A point costs much more from 3D up. */
const STEPS = { low: [1, 1.25, 1.5, 2], high: [1, 1.25, 1.5] };

const studySchema = z.object({ grids: z.array(z.int().min(8).max(MAX_GRID_POINTS)).max(16).default([]) });

export interface StudyOptions {
  /** For each grid, its points along the axis that has the most. The other axes keep their spacing equal to that one's. */
  grids?: number[];
}

/** Coarsest first. */
export function planStudy(state: State, options: StudyOptions = {}): number[][] {
  const { grids } = validate(studySchema, options, 'The study');
  if (state.stability === 'unknown')
    throw new ConflictError(`State ${state.id} is a network, and has no grid to study. Export it, and import that.`);
  const axes = sampledAxes({ shape: state.grid });
  const box = sectionProblem(boxOf(state), axes);
  const { lengths } = box.domain;
  const own = pick(state.grid, axes);
  const base = state.isCoarse ? defaultGrid(box).map((side, axis) => Math.max(side, own[axis])) : own;
  const ladder = STEPS[axes.length <= 2 ? 'low' : 'high']
    .map((step) => base.map((side) => (step === 1 ? side : fastSize(step * side))))
    .filter((shape, place) => place === 0 || product(shape) <= MAX_GRID_POINTS);
  const longest = Math.max(...lengths);
  const given = grids
    .toSorted((a, b) => a - b)
    .map((most) =>
      lengths.map((length) => (length === longest ? most : fastSize(Math.max(8, (most * length) / longest)))),
    );
  for (const shape of given) {
    if (product(shape) > MAX_GRID_POINTS)
      throw new InputError(`grids: ${shape.join('×')} has more than ${MAX_GRID_POINTS} points. Choose a smaller one.`);
    checkFineEnough(box, shape, 'The grid');
  }
  const shapes = new Map((given.length > 0 ? given : [own, ...ladder]).map((shape) => [String(shape), shape]));
  return [...shapes.values()].map((shape) => state.grid.map((_, axis) => shape[axes.indexOf(axis)] ?? 1));
}
