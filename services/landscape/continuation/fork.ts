// The first point of the branch that starts at a bifurcation.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { energyOn } from '../../energy/choose.ts';
import { levelsOf, uniformStateNear, waveEigenvalues } from '../../energy/uniform.ts';
import { frequencyAt } from '../../field/filter.ts';
import { coordinatesOf, sumOverAxes } from '../../field/indexing.ts';
import { largestSize } from '../../field/statistics.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import { allocate, combine, dot, dots, type Vector } from '../../native/vectors.ts';
import { orthonormalize, removeComponents } from '../../optimize/lobpcg.ts';
import { correct, directionOf, moved, numberOf, type Station, withTangent } from './corrector.ts';
import type { Family, Slice } from './family.ts';
import type { Gauge } from './gauges.ts';

/** The most that the first step changes u by. Shorter ones are tried where the branch leaves the range too soon. */
const FIRST_STEPS = [0.04, 0.01, 0.0025];
/** Two sides whose numbers move alike, to within this share, are each other's image. */
const MIRROR_SLACK = 0.05;

function neutralWave(problem: Problem, field: ReducedField): number[] {
  const { shape, lengths } = field;
  const onWave = waveEigenvalues(problem, levelsOf(problem, field));
  let best = { wave: [0], size: Number.POSITIVE_INFINITY };
  for (let at = 0; at < product(shape); at++) {
    const wave = coordinatesOf(at, shape).map(
      (index, axis) => (2 * Math.PI * frequencyAt(field, axis, index)) / lengths[axis],
    );
    const size = Math.min(...onWave(wave).map(Math.abs));
    if (size < best.size) best = { wave, size };
  }
  return best.wave;
}

/** One plane wave, of the many that go unstable together. A blend of them would lead to no branch. */
function layersMode(problem: Problem, field: ReducedField): Vector {
  const [{ shape, lengths, walls, values }, wave] = [field, neutralWave(problem, field)];
  const phaseOf = (axis: number, index: number): number => (wave[axis] * (index + 0.5) * lengths[axis]) / shape[axis];
  const phases = sumOverAxes(shape, (axis, index) => (walls?.[axis] ? 0 : phaseOf(axis, index)));
  const standing = shape.map((_, own) =>
    sumOverAxes(shape, (axis, index) => (axis === own && walls?.[axis] ? phaseOf(axis, index) : 0)),
  );
  const energy = energyOn(problem, field);
  const trials = problem.fields.flatMap((_, component) =>
    [Math.cos, Math.sin].map((ripple) => {
      const trial = allocate(values.length);
      const own = phases.map((phase, at) => standing.reduce((size, each) => size * Math.cos(each[at]), ripple(phase)));
      trial.set(own, component * own.length);
      return trial;
    }),
  );
  const held = energy.space.heldModes();
  const basis = orthonormalize([...held, ...trials], 1e-6).slice(held.length);
  const hessian = energy.hessianAt(values);
  const rows = basis.map((trial) => {
    const image = allocate(values.length);
    hessian.apply(trial, image);
    return dots([image], basis);
  });
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(rows), {
    assumeSymmetric: true,
  });
  const sizes = realEigenvalues.map(Math.abs);
  const mode = allocate(values.length);
  combine([mode], basis, eigenvectorMatrix.getColumn(sizes.indexOf(Math.min(...sizes))));
  return mode;
}

/** Where several modes are neutral, branches start along only some of their blends. */
function neutralModes(family: Family, gauge: Gauge): Vector[] {
  const { first, field, origin } = family;
  if (uniformStateNear(first, field)) return [layersMode(first, field)];
  const slice = family.at(family.valueAt(origin)) as Slice;
  const { values, vectors } = gauge.read({ place: origin, slice, idle: [], steps: 0 });
  const [one, other] = [...values.keys()].sort((a, b) => Math.abs(values[a]) - Math.abs(values[b]));
  const isDouble = Math.abs(values[other]) < 0.01 * Math.max(...values.map(Math.abs));
  const blends = isDouble
    ? [1, 2, 3].map((eighth) => moved(vectors[one], vectors[other], Math.tan((eighth * Math.PI) / 8)))
    : [];
  return [vectors[one], ...blends];
}

/** `behind` is a place on the old branch. Nothing if no branch is found. */
export function leaveFork(family: Family, gauge: Gauge, behind: Vector, side: 1 | -1): Station | 'mirror' | undefined {
  const { origin } = family;
  const idle = (family.at(family.valueAt(origin)) as Slice).idleModesAt(origin);
  const old = directionOf(moved(origin, behind, -1), idle);
  for (const mode of neutralModes(family, gauge)) {
    const direction = family.placeFrom(mode, 0);
    // The old branch then never meets the plane that the new point is sought in.
    removeComponents(direction, [old]);
    for (const step of FIRST_STEPS) {
      const [ahead, back] = [1, -1].map((sign) =>
        correct(family, moved(origin, direction, (sign * step) / largestSize(mode)), direction),
      );
      if (!ahead || !back) continue;
      const [rise, otherRise] = [ahead, back].map(({ place }) => numberOf(place) - numberOf(origin));
      if (side < 0 && Math.abs(rise - otherRise) <= MIRROR_SLACK * Math.abs(rise)) return 'mirror';
      const solution = side > 0 ? ahead : back;
      const away = moved(solution.place, origin, -1);
      if (dot(away, direction) * side > 0) return withTangent(family, solution, away);
    }
  }
  return undefined;
}
