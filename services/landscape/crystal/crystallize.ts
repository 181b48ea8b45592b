// From any field to the crystal that it relaxes to, in that crystal's own box and on an accurate grid.

import { anchored } from '../../energy/held.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import { COARSE_SAMPLES_PER_WIDTH, COARSE_STEPS, coarseLimits } from '../descent/from-rough.ts';
import { type Limits, type Refinement, relax } from '../descent/relax.ts';
import { type GridRules, POLISH_TOLERANCE, resolve } from '../stability/resolve.ts';
import { strainsOf } from './cell-energy.ts';
import { cellEnergy, sidesEnergy } from './cells.ts';
import { meltOf } from './melt.ts';
import { inner, isRectangular, type Rows, smallVectors, spanOf, type Vector } from './metric.ts';
import { inversionCentre, OF_STATES, type Tolerance } from './operations.ts';
import { fieldAlong, peaksOf, sidesAlong } from './peaks.ts';
import { gridOfBox, relaxSides, WORKING_SAMPLES } from './relax-cell.ts';
import { type Structure, structureOf } from './structure.ts';
import { gridErrorsOf } from './summary.ts';

/** On a coarse grid a crystal is only roughly periodic. A wrong guess costs nothing in truth, since the result is relaxed. */
const OF_ROUGH_FIELDS: Tolerance = { field: 0.05, cell: OF_STATES.cell };
const FINE_SAMPLES = 1.92;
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

function inOwnBox(problem: Problem, structure: Structure): ReducedField | undefined {
  const { peaks, box } = structure;
  if (!box) return undefined;
  const shape = gridOfBox(problem, sidesAlong(peaks, box), FINE_SAMPLES);
  return product(shape) <= MOST_POINTS ? fieldAlong(peaks, box, shape, originOf(structure)) : undefined;
}

/** Whether the crystal has a better box than the field's. With `isFirst`, it is set upright even in its own. */
function isWorthMoving(field: ReducedField, { peaks, box, isBoxConventional }: Structure, isFirst: boolean): boolean {
  if (!box || box.length < field.shape.length) return box !== undefined;
  const [own, present] = [sidesAlong(peaks, box), field.lengths].map((sides) => sides.toSorted((a, b) => a - b));
  const isThere = own.every((side, axis) => Math.abs(side / present[axis] - 1) < 1e-6);
  return isBoxConventional ? isFirst || !isThere : spanOf(box) < spanOf(peaks.basis);
}

/** A sheared field, if its crystal has a rectangular box. */
export function squaredUp(problem: Problem, field: ReducedField, boxWaves: Rows): ReducedField | undefined {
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

  async fromRough(start: ReducedField): Promise<Refinement> {
    const limits = coarseLimits(this.limits);
    const coarse = this.count(await relaxSides(this.problem, start, COARSE_SAMPLES_PER_WIDTH, limits));
    if (coarse.outcome === 'not-finite') return coarse;
    const crystal = await this.from(this.move(coarse.field, OF_ROUGH_FIELDS) ?? coarse.field, false);
    return { ...crystal, inFirstBox: resample(coarse.inFirstBox as ReducedField, start.shape) };
  }

  async from(start: ReducedField, isSteady: boolean): Promise<Refinement> {
    let field = (isSteady && this.move(start, OF_STATES)) || start;
    for (;;) {
      if (!isSteady && !isNearlyUniform(field)) {
        const relaxed = this.count(await relaxSides(this.problem, field, WORKING_SAMPLES, this.left()));
        if (!(relaxed.residual <= this.limits.tolerance)) return relaxed;
        const next = this.move(relaxed.field, OF_STATES) ?? (await this.unsheared(relaxed.field));
        field = next ?? relaxed.field;
        if (next) continue;
      }
      const polished = await this.resolve(field);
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

  private count(refinement: Refinement): Refinement {
    this.steps += refinement.steps;
    return { ...refinement, steps: this.steps };
  }

  private move(field: ReducedField, tolerance: Tolerance): ReducedField | undefined {
    if (this.moves >= MOST_MOVES || isNearlyUniform(field)) return undefined;
    const structure = structureOf(peaksOf(field, tolerance.field), tolerance);
    const next = isWorthMoving(field, structure, this.moves === 0) ? inOwnBox(this.problem, structure) : undefined;
    if (next) this.moves++;
    return next;
  }

  /** A box's sides cannot relieve a crystal that lies in it askew. Once a pattern has proved to repeat, its angles get a turn. */
  private async unsheared(field: ReducedField): Promise<ReducedField | undefined> {
    const dim = field.shape.length;
    if (this.problem.domain.cell !== 'free' || dim < 2 || this.hasSheared || isNearlyUniform(field)) return undefined;
    const { basis } = peaksOf(field, OF_STATES.field);
    if (this.moves === 0 && basis.length === dim && spanOf(basis) === 1) return undefined;
    this.hasSheared = true;
    const energy = cellEnergy(this.problem, field, strainsOf('shear', dim));
    const x = energy.space.start();
    const sheared = this.count(
      await relax(energy, { ...this.limits, maxSteps: Math.min(COARSE_STEPS, this.left().maxSteps) }, x),
    );
    if (isRectangular(energy.boxWavesAt(x), 1e-5)) return undefined;
    // The new crystal is owed its own moves.
    this.moves = 1;
    return squaredUp(this.problem, sheared.field, energy.boxWavesAt(x));
  }

  private async resolve(start: ReducedField): Promise<Refinement> {
    const [{ problem }, { tolerance, maxSteps }] = [this, this.limits];
    let flat = start;
    if (!isNearlyUniform(start)) {
      const rules: GridRules = {
        energyOf: (field) => anchored(sidesEnergy(problem, field)),
        limits: { tolerance: Math.min(POLISH_TOLERANCE, tolerance), maxSteps },
        ...{ tolerance, mostPoints: MOST_POINTS, mostGrowths: Number.POSITIVE_INFINITY },
        errorOf({ field }) {
          const { measured, wanted } = gridErrorsOf(problem, field);
          return { gridError: measured, isAccurate: measured <= wanted };
        },
      };
      const fine = resample(start, gridOfBox(problem, start.lengths, FINE_SAMPLES));
      const resolved = this.count(await resolve(fine, rules));
      if (!isNearlyUniform(resolved.field))
        return { ...resolved, outcome: resolved.residual <= tolerance ? 'converged' : 'stalled' };
      flat = resolved.field;
    }
    return { ...meltOf(problem, flat), steps: this.steps };
  }
}

/** The energy is a density, and the field has only the axes that it varies along: none, if it is uniform. */
export function crystallize(
  problem: Problem,
  start: ReducedField,
  readiness: Readiness,
  limits: Limits,
): Promise<Refinement> {
  const crystallizer = new Crystallizer(problem, limits);
  return readiness === 'rough' ? crystallizer.fromRough(start) : crystallizer.from(start, readiness === 'steady');
}
