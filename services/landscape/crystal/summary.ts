import { energyOn } from '../../energy/choose.ts';
import { measuredGridError } from '../../energy/grid-error.ts';
import { largestSpread } from '../../field/components.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Summary } from '../../model/outcomes.ts';
import { fixedIn, type Problem, type ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { signatureOf } from '../shape/pose.ts';
import { sectionOf } from './boxes.ts';
import { strainsOf } from './cell-energy.ts';
import { cellEnergy } from './cells.ts';

/** Of the energy, for a pattern of full strength. Rival crystals can be within 1e-5 of each other. */
const ACCURACY = 2e-7;

/** As shares of the reduced energy: how far the field's grid leaves it off, and how far it may. */
export function gridErrorsOf(problem: Problem, section: ReducedField): { measured: number; wanted: number } {
  const { shape, lengths } = section;
  if (shape.length === 0) return { measured: 0, wanted: 0 };
  const boxed = fixedIn(problem, lengths);
  const energy = energyOn(boxed, section).total();
  // Weak patterns differ by less, and are as much easier to resolve.
  const strength = Math.min(1, 4 * largestSpread(section) ** 2);
  return { measured: measuredGridError(boxed, section, energy), wanted: ACCURACY * strength };
}

/** Every component of the stress, reduced, and apart from them those of the shear. */
export function stressesOf(problem: Problem, section: ReducedField): { all: number[]; shear: number[] } {
  const strains = strainsOf('shear', section.shape.length);
  const all = strains.length > 0 ? cellEnergy(problem, section, strains).stresses().map(Math.abs) : [];
  return { all, shear: all.filter((_, at) => strains[at].every((row, axis) => row[axis] === 0)) };
}

/** The stress that is left, in the user's units. */
function stressOf(problem: Problem, section: ReducedField): number {
  return reduce(problem).unit * Math.max(0, ...stressesOf(problem, section).all);
}

/** Of a reduced field in the box that it is stored in. Its energy is a density. */
export function summarizeCrystal(problem: Problem, field: ReducedField, topology: Topology): Summary {
  const { shape, lengths } = field;
  const [boxed, section] = [fixedIn(problem, lengths), sectionOf(field)];
  const { energy, residual } = energyOn(boxed, field).report();
  const { measured, wanted } = gridErrorsOf(problem, section);
  return {
    ...{ energy: energy / volumeOf(boxed), residual, grid: shape, gridError: Math.max(measured, wanted) },
    topology,
    signature: signatureOf(boxed, topology),
    relaxed: { lengths, stress: stressOf(problem, section) },
  };
}
