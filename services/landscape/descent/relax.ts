import { gather, offsetTable, stridesOf } from '../../field/indexing.ts';
import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import { ROUGH_STIFFNESS, softened } from '../../functional/well.ts';
import { fastSize } from '../../model/grid.ts';
import { type Field, fieldIn, type Problem, product } from '../../model/problem.ts';
import type { GridEnergy } from '../energy/energy.ts';
import { gridEnergy } from '../energy/energy.ts';
import { type Limits, type Refinement, refine } from './refine.ts';

/** Interfaces still move on a grid this coarse, until the pull on them falls to about COARSE_RESIDUAL. */
export const COARSE_SAMPLES_PER_WIDTH = 0.96;
export const COARSE_RESIDUAL = 1e-4;
export const COARSE_STEPS = 300;

function variesAlong({ shape, values }: Field, axis: number): boolean {
  const stride = stridesOf(shape)[axis];
  const span = stride * shape[axis];
  for (let at = 0; at < values.length; at++) {
    if (at % span >= stride && values[at] !== values[at - stride]) return true;
  }
  return false;
}

export function coarseShape(problem: Problem, finest: readonly number[]): number[] {
  return problem.lengths.map((length, axis) =>
    Math.min(finest[axis], fastSize(Math.max(16, (COARSE_SAMPLES_PER_WIDTH * length) / reduce(problem).width))),
  );
}

export function coarseEnergy(problem: Problem, shape: number[]): GridEnergy {
  return gridEnergy(problem, shape, softened(reduce(problem).well, ROUGH_STIFFNESS));
}

async function coarseThenFine(problem: Problem, start: Field, limits: Limits): Promise<Refinement> {
  const { well } = reduce(problem);
  const shape = coarseShape(problem, start.shape);
  if (product(shape) > start.values.length / 2 && well.stiffness <= ROUGH_STIFFNESS)
    return refine(problem, start, limits);
  const coarse = await refine(
    problem,
    resample(start, shape),
    {
      tolerance: Math.max(COARSE_RESIDUAL, limits.tolerance),
      maxSteps: Math.min(COARSE_STEPS, limits.maxSteps >> 1),
    },
    coarseEnergy(problem, shape),
  );
  if (coarse.steps === 0) return refine(problem, start, limits);
  const fine = await refine(problem, resample(coarse.field, start.shape), {
    ...limits,
    maxSteps: limits.maxSteps - coarse.steps,
  });
  return { ...fine, steps: coarse.steps + fine.steps };
}

/** Like `refine`, but quicker from a rough start: it begins on a coarser grid, and only on the axes that the field varies along. */
export async function relax(problem: Problem, start: Field, limits: Limits): Promise<Refinement> {
  const axes = [...start.shape.keys()].filter((axis) => variesAlong(start, axis));
  if (axes.length === 0 || axes.length === problem.dim) return coarseThenFine(problem, start, limits);
  const [shape, lengths, strides] = [start.shape, problem.lengths, stridesOf(start.shape)].map((list) =>
    axes.map((axis) => list[axis]),
  );
  const values = gather(
    start.values,
    offsetTable(shape, (axis, index) => index * strides[axis]),
  );
  const section = {
    ...problem,
    dim: axes.length,
    lengths,
    boundary: problem.boundary?.filter((_, axis) => axes.includes(axis)),
  };
  const relaxed = await coarseThenFine(section, fieldIn(section, shape, values), limits);
  const ownStrides = stridesOf(shape);
  const spread = gather(
    relaxed.field.values,
    offsetTable(start.shape, (axis, index) => index * (ownStrides[axes.indexOf(axis)] ?? 0)),
  );
  return {
    ...relaxed,
    field: { ...start, values: spread },
    energy: (relaxed.energy * product(problem.lengths)) / product(lengths),
  };
}
