// From any field to the crystal that it relaxes to, in that crystal's own box and on an accurate grid.

import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellValue } from '../../functional/well.ts';
import { fastSize } from '../../model/grid.ts';
import { type Field, type Problem, product } from '../../model/problem.ts';
import type { Limits, Refinement } from '../descent/refine.ts';
import { COARSE_RESIDUAL, COARSE_SAMPLES_PER_WIDTH, COARSE_STEPS } from '../descent/relax.ts';
import { isNearlyUniform } from '../energy/uniform.ts';
import { POLISH_TOLERANCE } from '../stability/certify.ts';
import { CellEnergy, strainsOf } from './cell-energy.ts';
import { inner, isRectangular, smallVectors, spanOf, type Vector } from './metric.ts';
import { inversionCentre, OF_STATES, type Tolerance } from './operations.ts';
import { fieldAlong, peaksOf, sidesAlong } from './peaks.ts';
import { type CellRefinement, goDownhill, gridOfBox, polishSides, relaxSides, WORKING_SAMPLES } from './relax-cell.ts';
import { type Structure, structureOf } from './structure.ts';
import { gridErrorsOf } from './summary.ts';

/** On a coarse grid a crystal is only roughly periodic. A wrong guess costs nothing in truth, since the result is relaxed. */
const OF_ROUGH_FIELDS: Tolerance = { field: 0.05, cell: OF_STATES.cell };
const FINE_SAMPLES = 1.92;
const GRID_GROWTH = 1.25;
const MOST_POINTS = 2 ** 21;
const MOST_MOVES = 4;

/** How far along a field is: `rough` is anywhere, `near` is close to a minimum, and `steady` may be on a saddle. */
export type Readiness = 'rough' | 'near' | 'steady';

/** Of the centres of inversion, the one where the field is farthest from its mean. A pattern there feels no pull from the grid. */
function originOf({ peaks, operations }: Structure): number[] | undefined {
  const centre = inversionCentre(operations);
  if (!centre) return undefined;
  const heightAt = (point: Vector): number =>
    peaks.waves.slice(0, 64).reduce((sum, { indices, re, im }) => {
      const angle = 2 * Math.PI * inner(indices, point);
      return sum + re * Math.cos(angle) - im * Math.sin(angle);
    }, 0);
  return smallVectors(centre.length, 1)
    .filter((step) => !step.includes(-1))
    .map((step) => centre.map((each, axis) => each + step[axis] / 2))
    .reduce((best, point) => (Math.abs(heightAt(point)) > Math.abs(heightAt(best)) ? point : best));
}

function inOwnBox(problem: Problem, structure: Structure): Field | undefined {
  const { peaks, box } = structure;
  if (!box) return undefined;
  const shape = gridOfBox(problem, sidesAlong(peaks, box), FINE_SAMPLES);
  return product(shape) <= MOST_POINTS ? fieldAlong(peaks, box, shape, originOf(structure)) : undefined;
}

/** The crystal in its own box, unless it is there already. With `isFirst`, it is set upright even so. */
function moved(problem: Problem, field: Field, tolerance: Tolerance, isFirst: boolean): Field | undefined {
  const structure = structureOf(peaksOf(field, tolerance.field), tolerance);
  const { peaks, box, isBoxConventional } = structure;
  if (!box) return undefined;
  if (box.length < field.shape.length) return inOwnBox(problem, structure);
  const [own, present] = [sidesAlong(peaks, box), field.lengths].map((sides) => sides.toSorted((a, b) => a - b));
  const isThere = own.every((side, axis) => Math.abs(side / present[axis] - 1) < 1e-6);
  const isBetter = isBoxConventional ? isFirst || !isThere : spanOf(box) < spanOf(peaks.basis);
  return isBetter ? inOwnBox(problem, structure) : undefined;
}

/** A sheared field, if its crystal has a rectangular box. */
export function squaredUp(problem: Problem, { field, boxWaves }: CellRefinement): Field | undefined {
  if (isNearlyUniform(field)) return field;
  return inOwnBox(problem, structureOf(peaksOf(field, OF_STATES.field, boxWaves), OF_STATES));
}

class Crystallizer {
  private steps = 0;
  private moves = 0;
  private hasSheared = false;

  constructor(
    private readonly problem: Problem,
    private readonly limits: Limits,
  ) {}

  async fromRough(start: Field): Promise<Refinement> {
    const { tolerance, maxSteps } = this.limits;
    const limits = { tolerance: Math.max(COARSE_RESIDUAL, tolerance), maxSteps: Math.min(COARSE_STEPS, maxSteps >> 1) };
    const coarse = this.count(await relaxSides(this.problem, start, COARSE_SAMPLES_PER_WIDTH, limits));
    if (coarse.outcome === 'not-finite') return coarse;
    const crystal = await this.from(this.move(coarse.field, OF_ROUGH_FIELDS) ?? coarse.field, false);
    return { ...crystal, inFirstBox: resample(coarse.inFirstBox as Field, start.shape) };
  }

  async from(start: Field, isSteady: boolean): Promise<Refinement> {
    let field = (isSteady && this.move(start, OF_STATES)) || start;
    for (;;) {
      if (!isSteady && !isNearlyUniform(field)) {
        const relaxed = this.count(await relaxSides(this.problem, field, WORKING_SAMPLES, this.left()));
        if (!(relaxed.residual <= this.limits.tolerance)) return relaxed;
        const next = this.move(relaxed.field, OF_STATES) ?? (await this.unsheared(relaxed.field));
        field = next ?? relaxed.field;
        if (next) continue;
      }
      const polished = await this.polish(field);
      const next =
        polished.outcome === 'converged' &&
        (this.move(polished.field, OF_STATES) ?? (await this.unsheared(polished.field)));
      if (!next) return { ...polished, steps: this.steps };
      field = next;
    }
  }

  private left(): Limits {
    return { ...this.limits, maxSteps: Math.max(1, this.limits.maxSteps - this.steps) };
  }

  private count(refinement: CellRefinement): CellRefinement {
    this.steps += refinement.steps;
    return { ...refinement, steps: this.steps };
  }

  private move(field: Field, tolerance: Tolerance): Field | undefined {
    if (this.moves >= MOST_MOVES || isNearlyUniform(field)) return undefined;
    const next = moved(this.problem, field, tolerance, this.moves === 0);
    if (next) this.moves++;
    return next;
  }

  /** A box's sides cannot relieve a crystal that lies in it askew. Once a pattern has proved to repeat, its angles get a turn. */
  private async unsheared(field: Field): Promise<Field | undefined> {
    const dim = field.shape.length;
    if (this.problem.cell !== 'free' || dim < 2 || this.hasSheared || isNearlyUniform(field)) return undefined;
    const { basis } = peaksOf(field, OF_STATES.field);
    if (this.moves === 0 && basis.length === dim && spanOf(basis) === 1) return undefined;
    this.hasSheared = true;
    const energy = new CellEnergy(this.problem, field, strainsOf('shear', dim));
    const sheared = this.count(
      await goDownhill(energy, { ...this.limits, maxSteps: Math.min(COARSE_STEPS, this.left().maxSteps) }),
    );
    if (isRectangular(sheared.boxWaves, 1e-5)) return undefined;
    // The new crystal is owed its own moves.
    this.moves = 1;
    return squaredUp(this.problem, sheared);
  }

  private async polish(start: Field): Promise<Refinement> {
    const { problem } = this;
    const { mass, well } = reduce(problem);
    const limits = { tolerance: Math.min(POLISH_TOLERANCE, this.limits.tolerance), maxSteps: this.limits.maxSteps };
    for (let [field, shape] = [start, gridOfBox(problem, start.lengths, FINE_SAMPLES)]; !isNearlyUniform(field); ) {
      const polished = this.count(await polishSides(problem, resample(field, shape), limits));
      field = polished.field;
      if (isNearlyUniform(field)) break;
      if (!(polished.residual <= this.limits.tolerance)) return { ...polished, outcome: 'stalled' };
      const { measured, wanted } = gridErrorsOf(problem, field);
      shape = shape.map((side) => fastSize(GRID_GROWTH * side));
      if (measured <= wanted || product(shape) > MOST_POINTS) return { ...polished, outcome: 'converged' };
    }
    const field = { shape: [], lengths: [], values: Float64Array.of(mass) };
    return { outcome: 'converged', field, energy: wellValue(well, mass), residual: 0, steps: this.steps };
  }
}

/** The energy is a density, and the field has only the axes that it varies along: none, if it is uniform. */
export function crystallize(problem: Problem, start: Field, readiness: Readiness, limits: Limits): Promise<Refinement> {
  const crystallizer = new Crystallizer(problem, limits);
  return readiness === 'rough' ? crystallizer.fromRough(start) : crystallizer.from(start, readiness === 'steady');
}
