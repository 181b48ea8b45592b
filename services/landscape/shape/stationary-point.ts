// Finds where a field is level between its samples, from the polynomial through those around. Lengths are in cells.

import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { gather, offsetTable, stridesOf, wrap } from '../../field/indexing.ts';
import type { LocalExpansion } from '../../field/series-point.ts';
import type { Samples } from '../../model/problem.ts';

const REACH = 3;
const NODES = Array.from({ length: 2 * REACH + 1 }, (_, index) => index - REACH);
const MOST_STEPS = 12;
/** Beyond this, another sample is a better start. */
const FARTHEST = 1.25;
const SETTLED = 0.01;
/** Curvatures below this share of the largest count as none, so that a step does not run along a ridge. */
const LEAST_CURVATURE = 0.01;

export interface StationaryPoint {
  /** From the sample that the search started at. */
  offset: number[];
  value: number;
  /** What is left of the gradient, for each cell. */
  slope: number;
  /** Whether it clearly curves up one way and down another. */
  isSaddle: boolean;
}

/** The samples within `reach` of one along every axis, around a periodic box. */
export function offsetsAround(shape: readonly number[], centre: readonly number[], reach: number): Int32Array {
  const strides = stridesOf(shape);
  return offsetTable(
    shape.map(() => 2 * reach + 1),
    (axis, index) => wrap(centre[axis] + index - reach, shape[axis]) * strides[axis],
  );
}

/** Lagrange's weights at x, and their first and second derivatives. */
function weightsAt(x: number): number[][] {
  const weights: number[][] = [[], [], []];
  for (const node of NODES) {
    let [value, slope, bend] = [1, 0, 0];
    for (const other of NODES) {
      if (other === node) continue;
      bend = (bend * (x - other) + 2 * slope) / (node - other);
      slope = (slope * (x - other) + value) / (node - other);
      value = (value * (x - other)) / (node - other);
    }
    weights[0].push(value);
    weights[1].push(slope);
    weights[2].push(bend);
  }
  return weights;
}

function expand(patch: ArrayLike<number>, point: readonly number[]): LocalExpansion {
  const weights = point.map(weightsAt);
  const local = { value: 0, gradient: point.map(() => 0), hessian: point.map(() => point.map(() => 0)) };
  const contract = (values: ArrayLike<number>, axis: number, derivatives: number[]): void => {
    if (axis < 0) {
      const [first, second] = derivatives;
      if (first === undefined) local.value = values[0];
      else if (second === undefined) local.gradient[first] = values[0];
      else local.hessian[first][second] = local.hessian[second][first] = values[0];
      return;
    }
    for (let order = 0, taken = derivatives; taken.length <= 2; order++, taken = [...taken, axis]) {
      const row = weights[axis][order];
      const sums: number[] = [];
      for (let at = 0; at < values.length; ) {
        let sum = 0;
        for (let node = 0; node < row.length; node++) sum += row[node] * values[at++];
        sums.push(sum);
      }
      contract(sums, axis - 1, taken);
    }
  };
  contract(patch, point.length - 1, []);
  return local;
}

/** Newton's step, damped as Levenberg's is, since the Hessian is singular where a whole line is stationary. */
function stepFrom({ gradient, hessian }: LocalExpansion): number[] {
  const curvature = new Matrix(hessian);
  const damping = (LEAST_CURVATURE * curvature.norm()) ** 2;
  if (damping === 0) return gradient.map(() => 0);
  const damped = curvature.mmul(curvature).add(Matrix.eye(gradient.length, gradient.length, damping));
  return solve(damped, curvature.mmul(Matrix.columnVector(gradient)))
    .to1DArray()
    .map((each) => -each);
}

function curvesBothWays({ hessian }: LocalExpansion): boolean {
  const curvatures = new EigenvalueDecomposition(hessian, { assumeSymmetric: true }).realEigenvalues;
  const [up, down] = [Math.max(...curvatures), -Math.min(...curvatures)];
  return Math.min(up, down) > LEAST_CURVATURE * Math.max(up, down);
}

/** The nearest to level that a periodic field comes beside a sample. Nothing if the search leads away. */
export function stationaryPointNear(
  { shape, values }: Samples,
  sample: readonly number[],
): StationaryPoint | undefined {
  const patch = gather(values, offsetsAround(shape, sample, REACH));
  let offset = shape.map(() => 0);
  for (let steps = 0; ; steps++) {
    const local = expand(patch, offset);
    const step = stepFrom(local);
    const length = Math.hypot(...step);
    if (length < SETTLED || steps === MOST_STEPS)
      return { offset, value: local.value, slope: Math.hypot(...local.gradient), isSaddle: curvesBothWays(local) };
    offset = offset.map((each, axis) => each + step[axis] / Math.max(1, length));
    if (offset.some((each) => Math.abs(each) > FARTHEST)) return undefined;
  }
}
