import { isDeepStrictEqual } from 'node:util';
import { groupOf, symmetriesOf } from '../../energy/symmetry/find.ts';
import { inUserVariables, type Motion } from '../../energy/symmetry/group.ts';
import { stridesOf } from '../../field/indexing.ts';
import { seriesOf, sidesOf, truncate } from '../../field/series.ts';
import { boxSymmetries, inverted, turnField } from '../../field/symmetry.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Alignment, Symmetry } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { classify, strongestOf } from './classify.ts';
import { compareKeys, poseKey, signatureAfter } from './orientation.ts';
import { standardMotion } from './typed-pose.ts';

function standardSymmetry(symmetries: readonly Symmetry[], topology: Topology): Symmetry {
  const ranked = symmetries.map((symmetry) => ({ symmetry, key: poseKey(topology, symmetry) }));
  return ranked.sort((a, b) => compareKeys(a.key, b.key))[0].symmetry;
}

/** The parts of one field's topology that neither a symmetry of the problem nor a slide within a family changes. */
export function signatureOf(problem: Problem, topology: Topology): string {
  const symmetries = symmetriesOf(problem).map(({ order, flips, negate, mixing }) => ({
    ...{ order, flips },
    negate: negate || (problem.fields.length === 1 && Number(mixing?.[0]) < 0),
  }));
  const arePhasesAlike = symmetries.some(({ negate }) => negate);
  return signatureAfter(topology, standardSymmetry(symmetries, topology), arePhasesAlike);
}

/** Whole cells that bring the enclosed phase, or a layer's hole, to the middle of the box. */
function centringCells(problem: Problem, field: ReducedField, topology: Topology): number[] {
  const { reach, re, im } = truncate(
    seriesOf(strongestOf(field)),
    field.shape.map(() => 1),
  );
  const inner = topology.enclosed || (reduce(problem).mass < 0 ? 1 : -1);
  return stridesOf(sidesOf(reach)).map((stride, axis) => {
    const first = (re.length - 1) / 2 + stride;
    if (field.walls?.[axis] || Math.hypot(re[first], im[first]) < 1e-6) return 0;
    const sign = topology.morphology === 'perforated' && topology.normal[axis] === 0 ? -inner : inner;
    const peak = -Math.atan2(sign * im[first], sign * re[first]) / (2 * Math.PI);
    return Math.round((0.5 - peak) * field.shape[axis]);
  });
}

/** Of the whole cells along a template's slides, those nearest to the ones wanted. */
function alongSlides(wanted: readonly number[], slides: readonly number[][], shape: readonly number[]): number[] {
  const cells = wanted.map(() => 0);
  for (const slide of slides) {
    const axis = slide.findLastIndex(Boolean);
    const own = slide.map(
      (each, at) => ((wanted[axis] - cells[axis]) * each * shape[at]) / (slide[axis] * shape[axis]),
    );
    if (own.every(Number.isInteger)) for (const [at, each] of own.entries()) cells[at] += each;
  }
  return cells;
}

/**
 * Turns and centres a state, so that its entry does not depend on how the run that found it lay. `back` undoes that.
 * The topology is that of the turned field, which a shift by whole cells does not change.
 */
export function standardPose(
  problem: Problem,
  field: ReducedField,
  given: Topology = classify(field),
): { field: ReducedField; topology: Topology; back: Alignment } {
  const group = groupOf(problem);
  const motion: Motion = group
    ? standardMotion(problem, group, field, given)
    : standardSymmetry(symmetriesOf(problem), given);
  const { shift: needed = [], slides, ...symmetry } = motion;
  const [identity] = boxSymmetries(field.lengths, false);
  const isTurned = !isDeepStrictEqual(symmetry, identity);
  const first = symmetry.order.map((from, axis) => Math.round((needed[axis] ?? 0) * field.shape[from]));
  const turned = isTurned || first.some(Boolean) ? turnField(field, symmetry, first) : field;
  const topology = isTurned ? classify(turned) : given;
  const wanted = centringCells(problem, turned, topology);
  const cells = slides ? alongSlides(wanted, slides, turned.shape) : wanted;
  const shift = cells.map((each, axis) => (each + first[axis]) / turned.shape[axis]);
  const back = inUserVariables(problem, inverted({ ...symmetry, shift }));
  return { field: turnField(turned, identity, cells), topology, back };
}
