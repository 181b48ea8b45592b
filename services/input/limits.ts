// Settings that are well formed, but too large or too coarse for their problem.

import { widthCause, widthParameter } from '../functional/describe.ts';
import { LEAST_SAMPLES_PER_WIDTH, samplesPerWidth } from '../functional/grid.ts';
import { reduce } from '../functional/reduced.ts';
import { MAX_GRID_POINTS } from '../model/choices.ts';
import { gigabytes, plural } from '../model/describe.ts';
import { InputError } from '../model/errors.ts';
import { MAX_GRID_DIM, type Problem, product } from '../model/problem.ts';
import type { FeatureSettings, RunSettings } from '../model/settings.ts';
import { gridFor, regimeOf } from '../regimes/choose.ts';
import { gridless } from '../regimes/gridless.ts';
import { gridBytes, trainingBytes } from '../regimes/memory.ts';

const MAX_FREQUENCIES = 4096;

/** Refuses a grid that one run could not hold in `memoryBytes`. */
function checkGridFits(problem: Problem, settings: RunSettings, memoryBytes: number): void {
  const grid = gridFor(problem, settings);
  if (gridBytes(problem, grid) <= memoryBytes && product(grid) <= MAX_GRID_POINTS) return;
  const limit =
    product(grid) > MAX_GRID_POINTS
      ? `no grid may pass ${MAX_GRID_POINTS} points`
      : `this machine has ${gigabytes(memoryBytes)}`;
  const name = widthParameter(problem);
  const [cause, remedy] =
    problem.domain.dim > MAX_GRID_DIM
      ? ['A section can need a grid of', 'Lower refine.maxPoints, to keep such states as networks']
      : settings.refine.grid
        ? ['refine.grid is', 'Choose a smaller refine.grid']
        : [
            `${widthCause(problem)} needs a grid of`,
            `${name ? `Raise ${name}` : 'Widen its interfaces'}, or shrink lengths`,
          ];
  throw new InputError(
    `${cause} ${grid.join('×')}, which takes about ${gigabytes(gridBytes(problem, grid))} of memory a run, and ${limit}. ${remedy}.`,
  );
}

/** Refuses a campaign if one run of it could not be held in `memoryBytes`. */
export function checkRunFits(problem: Problem, settings: RunSettings, memoryBytes: number): void {
  checkGridFits(problem, settings, memoryBytes);
  const needed = trainingBytes(problem, settings);
  if (needed <= memoryBytes) return;
  const { network, training } = settings;
  throw new InputError(
    `A network of width ${network.width} and ${plural(network.blocks, 'block')}, on ${training.points} points, takes about ` +
      `${gigabytes(needed)} of memory to train, and this machine has ${gigabytes(memoryBytes)}. ` +
      'Lower network.width, network.blocks or training.points.',
  );
}

export function checkFineEnough(problem: Problem, grid: readonly number[], name: string): void {
  if (samplesPerWidth(problem, grid) >= LEAST_SAMPLES_PER_WIDTH) return;
  const least = problem.domain.lengths.map((length) =>
    Math.ceil((LEAST_SAMPLES_PER_WIDTH * length) / reduce(problem).width),
  );
  throw new InputError(
    `${name} ${grid.join('×')} is too coarse for ${widthCause(problem, 'this energy')}: interfaces would stick to it. ` +
      `Use at least ${least.join('×')}, or leave it out.`,
  );
}

export function checkGrid(problem: Problem, settings: RunSettings): void {
  if (regimeOf(problem, settings) === gridless && !settings.refine.grid) return;
  const grid = settings.refine.grid ?? gridFor(problem, settings);
  if (grid.length !== problem.domain.dim) {
    throw new InputError(
      `refine.grid has ${grid.length} sides, but dim is ${problem.domain.dim}. Give one number for each axis.`,
    );
  }
  if (!problem.domain.cell) checkFineEnough(problem, grid, 'refine.grid');
  checkGridFits(problem, settings, Number.POSITIVE_INFINITY);
}

export function checkFeatures(features: FeatureSettings[], dim: number): void {
  for (const [index, each] of features.entries()) {
    const count =
      each.kind === 'cartesian' ? ((2 * each.maxFrequency + 1) ** Math.min(dim, each.axes ?? dim) - 1) / 2 : 0;
    if (count <= MAX_FREQUENCIES) continue;
    throw new InputError(
      `features.${index}.maxFrequency gives ${count} Cartesian frequencies in ${dim}D, and the limit is ` +
        `${MAX_FREQUENCIES}. Lower it, or use kind: separable.`,
    );
  }
}
