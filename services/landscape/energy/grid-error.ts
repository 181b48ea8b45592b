// How far a grid leaves a state's energy from the exact one, as a share of the reduced energy.
import { isDeepStrictEqual } from 'node:util';
import { powerProfiles, seriesOf } from '../../field/series.ts';
import { periodicStandIn } from '../../field/walls.ts';
import { samplesPerWidth } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import { quartic } from '../../functional/well.ts';
import { type Field, type Problem, volumeOf } from '../../model/problem.ts';

/** The outer band of frequencies that the estimate reads, as a share of all. */
const BAND = 0.2;
/** Fitted so that the estimate is above the measured error; test/long/grid-error.test.ts holds it to that. */
const TAIL_FACTOR = 1;

/** Whether a flat interface is exactly a tanh, whose error on any grid is known beforehand. */
export function hasTanhInterfaces(problem: Problem): boolean {
  const { gradientCoefficient, well } = reduce(problem);
  return gradientCoefficient !== undefined && isDeepStrictEqual(well, quartic());
}

/**
 * The worst case at r samples for each width. The exponent is set by the poles of tanh; the factor is
 * fitted to measurements from r = 0.64 to 1.92.
 */
function tanhError(r: number): number {
  return 190 * r ** 3 * Math.exp(-Math.SQRT2 * Math.PI ** 2 * r);
}

/** From the energy in the field's highest frequencies, carried on past the grid at the rate that it falls there. */
function tailError(problem: Problem, field: Field, energy: number): number {
  const { symbol, well } = reduce(problem);
  const tails = powerProfiles(seriesOf(periodicStandIn(field))).map((profile, axis) => {
    const width = Math.max(2, Math.round(BAND * profile.length));
    const band = (back: number): number =>
      profile
        .subarray(Math.max(1, profile.length - (back + 1) * width), profile.length - back * width)
        .reduce((sum, each) => sum + each, 0);
    const fall = Math.min(1, band(0) / band(1) || 0);
    return band(0) * fall * (symbol(((Math.PI * field.shape[axis]) / field.lengths[axis]) ** 2) + well.stiffness);
  });
  return (TAIL_FACTOR * volumeOf(problem) * tails.reduce((sum, each) => sum + each)) / energy || 0;
}

/** Of a stationary field with this reduced energy. Axes along which it is `flat` cause none. */
export function gridErrorOf(problem: Problem, field: Field, energy: number, flat: readonly boolean[] = []): number {
  if (!hasTanhInterfaces(problem)) return Math.min(1, tailError(problem, field, energy));
  return tanhError(Math.min(...samplesPerWidth(problem, field.shape).filter((_, axis) => !flat[axis])));
}
