// The low end of the spectrum, at point after point of a curve.

import { energyOn } from '../../energy/choose.ts';
import { levelsOf } from '../../energy/uniform.ts';
import { samplesPerWidth } from '../../functional/grid.ts';
import { unitsOf } from '../../functional/reduced.ts';
import { Random } from '../../model/random.ts';
import { copyOf, dots, type Vector } from '../../native/vectors.ts';
import { strengthOf } from '../descent/faint.ts';
import { turnModes } from '../saddles/modes.ts';
import { eigenvaluesByWave, hessianSpectrum } from '../stability/spectrum.ts';
import { gridNoiseOf, softLimit } from '../stability/verdict.ts';
import type { Solution } from './corrector.ts';

const MODES = { least: 4, spare: 2, most: 18 };
/** A point is solved far more tightly than a run, so its eigenvalues have a sign much nearer to zero. */
const SOFT_SHARE = 0.01;
const CLOSELY = { steps: 60, accuracy: 1e-6 };

/** In the user's units, which do not change along the curve. */
export interface Reading {
  /** Ascending. */
  values: number[];
  /** Those within this of zero have no sign. */
  noise: number;
  /** Set if there may be more negative ones. */
  isCut?: boolean;
  /** Their modes, or else the eigenvalue of each wave. */
  vectors: Vector[];
}

export interface Gauge {
  /** How closely an event is bracketed, as a share of a step. */
  readonly sharpness: number;
  read(solution: Solution, near?: Reading): Reading;
  /** Only the modes of a reading nearby, but to more digits. */
  readClosely(solution: Solution, near: Reading): number[];
  /** How many modes are unstable in both. */
  shared(first: Reading, second: Reading): number;
}

export function indexOf({ values, noise }: Reading): number {
  return values.filter((value) => value < -noise).length;
}

/** A uniform state's eigenvalues are known exactly, for every wave of a grid. */
export function waveGauge(shape: number[]): Gauge {
  const read = ({ slice, place }: Solution): Reading => {
    const { problem } = slice;
    const unit = unitsOf(problem).eigenvalue;
    const waves = eigenvaluesByWave(problem, shape, levelsOf(problem, slice.fieldAt(place))).map((each) => unit * each);
    return { values: Array.from(waves.toSorted()), noise: 1e-11 * unit, vectors: [waves] };
  };
  return {
    ...{ sharpness: 1e-3, read, readClosely: (solution) => read(solution).values },
    shared: (first, second) =>
      first.vectors[0].filter((value, at) => value < -first.noise && second.vectors[0][at] < -second.noise).length,
  };
}

/** `gridError` is a share of the energy. Each reading starts afresh, since the last one's modes would hide any of another symmetry. */
export function modeGauge(gridError: number, flat: readonly boolean[]): Gauge {
  return {
    // Any closer, and the grid's slight asymmetry would turn the curve onto the other branch.
    sharpness: 1e-2,
    read({ slice, place }, near) {
      const [{ problem }, field] = [slice, slice.fieldAt(place)];
      const [energy, unit, share] = [energyOn(problem, field), unitsOf(problem).eigenvalue, strengthOf(field) ** 2];
      const samples = samplesPerWidth(problem, field.shape, flat);
      const soft = SOFT_SHARE * share * softLimit(problem, energy.total());
      for (let asked = Math.max(MODES.least, (near ? indexOf(near) : 0) + MODES.spare); ; asked *= 2) {
        const wanted = Math.min(asked, MODES.most);
        const spectrum = hessianSpectrum(energy, wanted, new Random(0, 'follow'));
        const noise = Math.max(soft, gridNoiseOf(share * gridError, samples, spectrum));
        const isCut = spectrum.values[wanted - 1] <= noise;
        if (isCut && wanted < MODES.most) continue;
        const values = spectrum.values.map((value) => unit * value);
        return { values, noise: unit * noise, vectors: spectrum.vectors, ...(isCut && { isCut }) };
      }
    },
    readClosely({ slice, place }, near) {
      const guesses = near.vectors.slice(0, near.values.length).map(copyOf);
      const { values } = turnModes(slice.problem, slice.fieldAt(place), guesses, CLOSELY.steps, [], CLOSELY.accuracy);
      return values.map((value) => unitsOf(slice.problem).eigenvalue * value);
    },
    shared(first, second) {
      const [one, other] = [first, second].map((each) => each.vectors.slice(0, indexOf(each)));
      if (one.length * other.length === 0) return 0;
      // A mode changes its shape a little with each step, which takes something off every overlap.
      const sum = dots(one, other).reduce((total, overlap) => total + overlap ** 2, 0);
      return Math.round(sum / 0.85);
    },
  };
}
