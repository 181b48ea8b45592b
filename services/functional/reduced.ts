// Every functional in one form, so that the solvers need one set of thresholds.
import { type Field, type Problem, placedIn, type ReducedField, type Samples, valuesOf } from '../model/problem.ts';
import { isConfined, unconfined } from '../model/walls.ts';
import { reduceConfined } from './confined.ts';
import type { FieldScale, Reduced } from './reduced-form.ts';
import { functionalNamed } from './registry.ts';
import { reduceStandard } from './standard-form.ts';
import { reduceTyped } from './typed/reduce-typed.ts';
import { volumeOf } from './volume.ts';

/** About that of one small nucleus in a large box. */
const LEAST_DENSITY = 1e-4;

function reduceBuiltIn(problem: Problem): Reduced {
  const [functional, values] = [functionalNamed(problem.energy.name), valuesOf(problem)];
  const [scaled, terms] = [functional.well(values), functional.symbol(values)];
  const ofMean = terms.find(({ power }) => power === 0)?.coefficient ?? 0;
  return reduceStandard(problem, { scaled, terms, ofMean }, functional.scales(values, scaled));
}

/** Whether its definition says all there is to it. Any other problem runs as a formula. */
export function isBuiltIn(problem: Problem): boolean {
  return problem.energy.formula === undefined && problem.fields[0].mass !== undefined && !isConfined(problem);
}

/** Between mirrors, and with a mass if it is a built-in energy. */
function bulkOf(problem: Problem): Problem {
  if (problem.energy.formula !== undefined) return unconfined(problem);
  const { usual } = functionalNamed(problem.energy.name).mass(valuesOf(problem));
  return { ...unconfined(problem), fields: [{ mass: problem.fields[0].mass ?? usual }] };
}

function build(problem: Problem): Reduced {
  if (isConfined(problem)) return reduceConfined(problem, reduceTyped(problem, true), () => reduce(bulkOf(problem)));
  return isBuiltIn(problem) ? reduceBuiltIn(problem) : reduceTyped(problem);
}

const known = new WeakMap<Problem, Reduced>();

export function reduce(problem: Problem): Reduced {
  const reduced = known.get(problem) ?? build(problem);
  known.set(problem, reduced);
  return reduced;
}

/** A reduced residual that leaves a run about equally close to its state, however thin the interfaces are. */
export function defaultTolerance(problem: Problem): number {
  const { softness, wave } = reduce(problem);
  // Patterns with a size of their own have defects that creep, and a looser run would stop on a plateau.
  return Math.max(1e-8, Math.min(wave ? 1e-6 : 1e-5, 6.4e-4 * softness));
}

function mapped(problem: Problem, field: Samples, lineOf: (scale: FieldScale) => [number, number]): Samples {
  const lines = reduce(problem).fields.map(lineOf);
  // A chart's samples are always copied, so that no job gets more digits of them than one on another machine would.
  if (!isConfined(problem) && lines.every(([scale, offset]) => scale === 1 && offset === 0)) return field;
  const values = new Float64Array(field.values.length);
  const size = values.length / lines.length;
  for (const [index, [scale, offset]] of lines.entries())
    for (let at = index * size; at < (index + 1) * size; at++) values[at] = scale * field.values[at] + offset;
  return { ...field, values };
}

export function toReduced(problem: Problem, field: Field): ReducedField {
  return mapped(problem, placedIn(problem, field), ({ centre, half }) => [1 / half, -centre / half]);
}

export function fromReduced(problem: Problem, field: ReducedField): Field {
  return mapped(problem, field, ({ centre, half }) => [half, centre]);
}

/** The factors that take reduced quantities to the user's units. */
export function unitsOf(problem: Problem): { field: number; potential: number; eigenvalue: number } {
  const { half, unit } = reduce(problem);
  return { field: half, potential: unit / half, eigenvalue: unit / half ** 2 };
}

export function energyFromReduced(problem: Problem, energy: number): number {
  const { unit, base, general } = reduce(problem);
  const total = unit * energy + base.energy;
  // What is left when the two cancel is rounding.
  const rounding = Math.max(1e-13 * Math.abs(base.energy), general ? 1e-20 * unit * volumeOf(problem) : 0);
  return Math.abs(total) < rounding ? 0 : total;
}

/** What the errors of a reduced energy are shares of. A formula's state may lie right on its base, or a little under. */
export function sizeOfEnergy(problem: Problem, energy: number): number {
  return reduce(problem).general ? Math.max(Math.abs(energy), LEAST_DENSITY * volumeOf(problem)) : Math.max(0, energy);
}

/** As a size, for tolerances. */
export function energyToReduced(problem: Problem, energy: number): number {
  const { unit, base } = reduce(problem);
  return sizeOfEnergy(problem, (energy - base.energy) / unit);
}
