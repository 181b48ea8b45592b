import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { sumOverAxes } from '../../services/field/indexing.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { defaultTolerance } from '../../services/functional/reduced.ts';
import { relax as relaxOnGrid } from '../../services/landscape/descent/relax.ts';
import { certify } from '../../services/landscape/stability/certify.ts';
import { massOf } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';

export const wave = (x) => Math.cos(2 * Math.PI * x);
export const ball = (...x) => 6 * Math.hypot(...x.map((each) => each - 0.503));
export const schwarzP = (x, y, z) => wave(x) + wave(y) + wave(z);
export const perforated = (x, y, z) => 6 * Math.hypot(z - 0.5, Math.max(0, 0.55 - Math.hypot(x - 0.5, y - 0.5)));

export function problemOf(dim, epsilon, mass, lengths = Array(dim).fill(1)) {
  return problemFrom({ functional: 'ginzburg-landau', dim, epsilon, mass, lengths });
}

/** Samples a function of coordinates in box periods. */
export function fieldOf(shape, valueAt, lengths = shape.map(() => 1)) {
  const axes = shape.map((_, axis) => sumOverAxes(shape, (each, index) => (each === axis ? index / shape[axis] : 0)));
  return { shape, lengths, values: axes[0].map((_, at) => valueAt(...axes.map((coordinates) => coordinates[at]))) };
}

/** Two phases split along the level set of `height` that gives the problem's mass. */
export function phasesOf(problem, height, shape = defaultGrid(problem)) {
  const field = fieldOf(shape, height, problem.domain.lengths);
  const level = field.values.toSorted()[Math.floor((field.values.length * (1 - massOf(problem))) / 2)];
  return {
    ...field,
    values: field.values.map((value) => Math.tanh((value - level) / (8 * problem.energy.parameters.epsilon))),
  };
}

export function relaxField(problem, field, maxSteps) {
  return relaxOnGrid(new GridEnergy(problem, field), { tolerance: defaultTolerance(problem), maxSteps });
}

export function relax(problem, height, shape) {
  return relaxField(problem, phasesOf(problem, height, shape), 2000);
}

export async function certified(problem, height, shape) {
  const { landing, failure } = await certify(problem, (await relax(problem, height, shape)).field);
  if (failure) throw new Error(failure);
  return landing;
}

export const relativeError = (value, expected) => Math.abs(value / expected - 1);
